package dev.hearth.launcher.create;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A template on its way into a folder. If any of its files is there already, nothing at all is written. */
record NewProject(Path folder, Template template) {
    private static final String MANIFEST = "package.json";
    private static final String HEARTH = "hearth";
    /** In other files, such as Vue's, double braces are code. */
    private static final Set<String> NAMED_FILES = Set.of("README.md", "index.html");

    /** @param hearth where the project gets Hearth, if the user has said so */
    void write(@Nullable String hearth) throws IOException {
        Map<String, Template.Content> files = new TreeMap<>(template.files());
        files.put(MANIFEST, new Template.Content(manifest(hearth).getBytes(UTF_8), false));
        List<String> taken = files.keySet().stream().filter(this::isTaken).toList();
        if (!taken.isEmpty()) {
            throw new DiagnosticException(
                    folder.toString(),
                    "nothing was written, as something is in the place of " + String.join(", ", taken),
                    "name a new folder, or move that away.");
        }
        for (var entry : files.entrySet()) {
            Path file = folder.resolve(entry.getKey());
            byte[] bytes = entry.getValue().bytes();
            Files.createDirectories(FilePaths.folderOf(file));
            Files.write(file, NAMED_FILES.contains(entry.getKey()) ? withName(bytes) : bytes, CREATE_NEW);
            if (entry.getValue().isExecutable()) {
                file.toFile().setExecutable(true);
            }
        }
    }

    /** Also where a file stands in the place of one of its folders. */
    private boolean isTaken(String name) {
        Path file = folder.resolve(name);
        for (Path above = file.getParent(); above != null; above = above.getParent()) {
            if (Files.exists(above, NOFOLLOW_LINKS) && !Files.isDirectory(above)) {
                return true;
            }
        }
        return Files.exists(file, NOFOLLOW_LINKS);
    }

    private byte[] withName(byte[] bytes) {
        return new String(bytes, ISO_8859_1).replace("{{name}}", packageName()).getBytes(ISO_8859_1);
    }

    /** The folder's name, as far as npm allows. */
    private String packageName() {
        String name = Normalizer.normalize(String.valueOf(folder.getFileName()), Normalizer.Form.NFD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\p{M}", "")
                .replaceAll("[^a-z0-9._]+", "-")
                .replaceAll("^[._-]+|-$", "");
        return name.isEmpty() || name.equals(HEARTH) ? "hearth-app" : name;
    }

    private String manifest(@Nullable String hearth) {
        JsonObject manifest = templateManifest().put("name", packageName());
        String group = group(manifest, "dependencies").containsKey(HEARTH) ? "dependencies" : "devDependencies";
        String written = String.valueOf(group(manifest, group).getValue(HEARTH));
        if (hearth != null || !HearthSource.holdsAnywhere(written)) {
            group(manifest, "devDependencies").remove(HEARTH);
            Map<String, Object> packages = new TreeMap<>(group(manifest, group).getMap());
            packages.put(HEARTH, hearth != null ? hearth : HearthSource.ofThisOne());
            manifest.put(group, new JsonObject(packages));
        }
        if (!group(manifest, "scripts").containsKey("dev")) {
            manifest.put("scripts", group(manifest, "scripts").put("dev", HEARTH));
        }
        // npm writes no space before a colon.
        return manifest.encodePrettily().replaceAll("(?m)^( *\"(?:[^\"\\\\]|\\\\.)*\") :", "$1:") + "\n";
    }

    private JsonObject templateManifest() {
        Template.Content written = template.files().get(MANIFEST);
        String place = template.name() + "/" + MANIFEST;
        try {
            return written == null
                    ? new JsonObject().put("name", "").put("private", true).put("type", "module")
                    : new JsonObject(TextFiles.decode(written.bytes(), place));
        } catch (DecodeException e) {
            throw new DiagnosticException(place, "this is not a JSON object", "correct the template.");
        }
    }

    private static JsonObject group(JsonObject manifest, String name) {
        return manifest.getValue(name) instanceof JsonObject group ? group : new JsonObject();
    }
}
