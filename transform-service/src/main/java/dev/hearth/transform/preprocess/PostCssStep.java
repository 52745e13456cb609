package dev.hearth.transform.preprocess;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.files.PackageFolders;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.transform.compilers.Compiler;
import dev.hearth.transform.compilers.CompilerOptions;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.css.StyleImports;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The project's PostCSS plugins. Its config is looked for here, so that a project with none starts no engine. */
public final class PostCssStep implements Step {
    private static final Compiler COMPILER = Compiler.of("postcss");
    private static final List<String> EXTENSIONS = List.of(".js", ".cjs", ".mjs", ".ts", ".cts", ".mts");

    private final Compilers compilers;

    public PostCssStep(Compilers compilers) {
        this.compilers = compilers;
    }

    private record Setup(@Nullable CompilerOptions options, List<Path> lookups) {}

    @Override
    public boolean accepts(Source source, Job job) {
        if (!StyleImports.isCss(source)) {
            return false;
        }
        setup(job).lookups().forEach(job::dependOn);
        return setup(job).options() != null;
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        return compilers
                .run(COMPILER, requireNonNull(setup(job).options()), source, job)
                .map(output -> source.after(output, "css"));
    }

    private static Setup setup(Job job) {
        return job.session().remember("postcss", Setup.class, () -> {
            Settings settings = job.settings();
            Object written = new JsonObject(settings.compile().css()).getValue("postcss");
            if (written instanceof JsonObject inline) {
                boolean hasPlugins = inline.getValue("plugins") instanceof JsonArray plugins && !plugins.isEmpty();
                return new Setup(
                        hasPlugins ? CompilerOptions.of(new JsonObject().put("inline", inline), settings) : null,
                        List.of());
            }
            List<Path> lookups = new ArrayList<>();
            Path start = settings.root()
                    .resolve(written instanceof String path ? path : "")
                    .normalize();
            Optional<Path> file = Files.isRegularFile(start) ? Optional.of(start) : search(start, lookups);
            return new Setup(
                    file.map(found ->
                                    CompilerOptions.of(new JsonObject().put("configPath", found.toString()), settings))
                            .orElse(null),
                    lookups);
        });
    }

    /** Upwards, to the workspace's root, or to the project's own package where there is no workspace. */
    private static Optional<Path> search(Path start, List<Path> lookups) {
        List<Path> folders =
                Stream.iterate(start, Objects::nonNull, Path::getParent).toList();
        Path last = folders.stream()
                .filter(PostCssStep::isWorkspace)
                .findFirst()
                .or(() -> folders.stream()
                        .filter(folder -> Files.exists(folder.resolve("package.json")))
                        .findFirst())
                .orElse(start);
        for (Path folder : folders.subList(0, folders.indexOf(last) + 1)) {
            for (Path candidate : candidates(folder)) {
                lookups.add(candidate);
                if (candidate.endsWith("package.json")
                        ? PackageFolders.manifestIn(folder).getValue("postcss") instanceof JsonObject
                        : candidate.toFile().isFile()) {
                    return Optional.of(candidate);
                }
            }
        }
        return Optional.empty();
    }

    private static List<Path> candidates(Path folder) {
        List<String> names = new ArrayList<>(
                List.of("package.json", ".postcssrc", ".postcssrc.json", ".postcssrc.yaml", ".postcssrc.yml"));
        EXTENSIONS.forEach(extension -> names.add(".postcssrc" + extension));
        EXTENSIONS.forEach(extension -> names.add("postcss.config" + extension));
        return names.stream().map(folder::resolve).toList();
    }

    private static boolean isWorkspace(Path folder) {
        return folder.resolve("pnpm-workspace.yaml").toFile().exists()
                || PackageFolders.manifestIn(folder).containsKey("workspaces");
    }
}
