package dev.hearth.resolver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages.Kind;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.ResolveSettings;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the resolver against Node's own and against enhanced-resolve, on generated packages and on real ones. */
class OriginalsTest {
    private static final Path PACKAGES = Path.of(System.getProperty("hearth.root"), "tooling/test-packages");
    private static final List<String> FILES =
            List.of("index.js", "a.js", "a.json", "b.json", "a/index.js", "lib/a.js", "lib/b.js", "lib/index.js");
    private static final List<String> TARGETS =
            List.of("./index.js", "./a.js", "./lib/a.js", "./lib/b.js", "./b.json", "./gone.js");
    private static final List<String> SUBPATHS =
            List.of("", "/a", "/a.js", "/b", "/lib", "/lib/a", "/lib/b.js", "/x/a", "/x/b", "/x/a.js", "/gone");

    private final Random random = new Random(Long.getLong("seed", 7));

    @Test
    void agreesWithNode(@TempDir Path folder) throws Exception {
        Project project = setUpAsNode(folder);
        compare("node", project, generate(project, true), Kind.REQUIRE);
    }

    @Test
    void agreesWithNodeOnRealPackages() throws Exception {
        Project project = setUpAsNode(PACKAGES);
        List<List<String>> questions = new ArrayList<>();
        for (Path manifest : installedManifests()) {
            var own = new JsonObject(Files.readString(manifest));
            String name = PACKAGES.resolve("node_modules")
                    .relativize(manifest.getParent())
                    .toString();
            String importer = project.root.resolve("main.js").toString();
            // The slash keeps Node from taking a package such as "events" for its own.
            questions.add(List.of(own.containsKey("exports") ? name : name + "/", importer));
            if (own.getValue("exports") instanceof JsonObject exports) {
                subpathsOf(exports).forEach(key -> questions.add(List.of(name + key.substring(1), importer)));
            }
        }
        compare("node", project, questions, Kind.REQUIRE);
    }

    private static List<Path> installedManifests() throws IOException {
        try (Stream<Path> files = Files.walk(PACKAGES.resolve("node_modules"), 3)) {
            return files.filter(file -> file.toString().matches(".*/node_modules/(@[^/]+/)?[^/.]+/package\\.json"))
                    .toList();
        }
    }

    private static Stream<String> subpathsOf(JsonObject exports) {
        return exports.fieldNames().stream()
                .filter(key -> key.startsWith("./") && !key.contains("*") && !key.endsWith("/"));
    }

    private static Project setUpAsNode(Path folder) throws IOException {
        var project = new Project(folder);
        var defaults = ResolveSettings.DEFAULTS;
        project.settings = project.settings.with(new ResolveSettings(
                List.of(),
                List.of("node", "module-sync"),
                List.of("main"),
                defaults.mainFiles(),
                List.of(".js", ".json"),
                defaults.moduleFolders(),
                List.of(),
                false,
                false));
        return project;
    }

    @Test
    void agreesWithEnhancedResolve(@TempDir Path folder) throws Exception {
        var project = new Project(folder);
        compare("enhanced", project, generate(project, false), Kind.IMPORT);
    }

    @Test
    void agreesWithEnhancedResolveOnRealPackages() throws Exception {
        var project = new Project(PACKAGES);
        List<List<String>> questions = new ArrayList<>();
        String importer = project.root.resolve("main.js").toString();
        var manifest = new JsonObject(Files.readString(PACKAGES.resolve("package.json")));
        for (String name : manifest.getJsonObject("dependencies").fieldNames()) {
            var own = new JsonObject(Files.readString(PACKAGES.resolve("node_modules/" + name + "/package.json")));
            if (!(own.getValue("browser") instanceof String && own.containsKey("module"))) {
                questions.add(List.of(name, importer));
            }
            if (own.getValue("exports") instanceof JsonObject exports) {
                // enhanced-resolve overlooks a browser entry that has no extension, once exports has supplied one.
                JsonObject swapped = own.getValue("browser") instanceof JsonObject map ? map : new JsonObject();
                subpathsOf(exports)
                        .filter(key -> !swapped.containsKey(key))
                        .forEach(key -> questions.add(List.of(name + key.substring(1), importer)));
            }
        }
        Stream.of("lodash/fp", "lodash/fp/map", "lodash-es/sum", "dayjs/plugin/utc", "dayjs/esm")
                .forEach(specifier -> questions.add(List.of(specifier, importer)));
        compare("enhanced", project, questions, Kind.IMPORT);
    }

    /** @param oddTargets nulls and fallback lists, which enhanced-resolve reads in a way of its own */
    private List<List<String>> generate(Project project, boolean oddTargets) throws IOException {
        List<List<String>> questions = new ArrayList<>();
        for (int i = 0; i < 150; i++) {
            String name = (i % 5 == 0 ? "@scope/p" : "p") + i;
            String folder = (i % 7 == 0 ? "store/" : "node_modules/") + name;
            if (i % 7 == 0) {
                project.link(
                        "node_modules/" + name, project.root.resolve(folder).toString());
            }
            for (String file : FILES) {
                if (random.nextInt(5) > 0) {
                    project.touch(folder + "/" + file);
                }
            }
            project.write(folder + "/package.json", manifest(name, oddTargets).encode());
            String inside = project.root.resolve(folder + "/lib/importer.js").toString();
            for (String subpath : SUBPATHS) {
                questions.add(List.of(name + subpath, project.root + "/src/main.js"));
                questions.add(List.of(name + subpath, inside));
                questions.add(List.of(".." + subpath, inside));
                questions.add(List.of("#i" + subpath, inside));
            }
        }
        return questions;
    }

    private JsonObject manifest(String name, boolean oddTargets) {
        var manifest = new JsonObject().put("name", name).put("imports", map("#i", oddTargets));
        for (String field : List.of("main", "module")) {
            if (random.nextBoolean()) {
                manifest.put(field, pick(List.of("a", "./a.js", "lib", "lib/b", "gone.js")));
            }
        }
        return switch (random.nextInt(4)) {
            case 0 -> manifest;
            case 1 -> manifest.put("exports", target(false, 0, oddTargets));
            default -> manifest.put("exports", map(".", oddTargets));
        };
    }

    private JsonObject map(String prefix, boolean oddTargets) {
        var map = new JsonObject();
        for (int i = 0; i < 5; i++) {
            String key = pick(List.of("", "/a", "/lib/a", "/x/*", "/x/*.js", "/lib/*.js", "/x/b"));
            map.put(prefix + key, target(key.contains("*"), 0, oddTargets));
        }
        return map;
    }

    private Object target(boolean pattern, int depth, boolean odd) {
        int sort = random.nextInt(depth < 2 ? 8 : 4);
        if (odd && sort == 0) {
            return random.nextBoolean() ? null : pick(List.of("../out.js", "./lib/../a.js", "/a.js"));
        }
        if (odd && sort == 4) {
            return new JsonArray().add(target(pattern, depth + 1, true)).add(target(pattern, depth + 1, true));
        }
        if (sort < 5) {
            return pattern && random.nextBoolean() ? "./lib/*.js" : pick(TARGETS);
        }
        var branches = new JsonObject();
        for (int i = 0; i < 2; i++) {
            branches.put(
                    pick(List.of("node", "browser", "import", "require", "deno")), target(pattern, depth + 1, odd));
        }
        return random.nextBoolean() ? branches.put("default", target(pattern, depth + 1, odd)) : branches;
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static void compare(String original, Project project, List<List<String>> questions, Kind kind)
            throws Exception {
        Path script = Path.of(OriginalsTest.class.getResource("originals.cjs").toURI());
        Process node = new ProcessBuilder(
                        "node",
                        "--no-deprecation",
                        "--conditions=module-sync",
                        script.toString(),
                        original,
                        PACKAGES.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (OutputStream input = node.getOutputStream()) {
            input.write(new JsonArray(questions).toBuffer().getBytes());
        }
        var expected = new JsonArray(Buffer.buffer(node.getInputStream().readAllBytes()));
        Resolver resolver = project.resolver();
        List<String> differences = new ArrayList<>();
        int found = 0;
        for (int i = 0; i < questions.size(); i++) {
            var question = new Question(
                    questions.get(i).get(0), new ModuleId(questions.get(i).get(1), ""), kind);
            Resolution resolution = resolver.resolve(question).resolution();
            String file = resolution instanceof Resolution.Found hit ? hit.id().path() : null;
            found += file == null ? 0 : 1;
            if (!Objects.equals(file, expected.getString(i))) {
                differences.add(question + ": " + resolution + ", not " + expected.getString(i));
            }
        }
        assertThat(differences.stream().limit(5)).isEmpty();
        assertThat(found).isGreaterThan(questions.size() / 10);
    }
}
