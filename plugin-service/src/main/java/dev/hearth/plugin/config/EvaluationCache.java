package dev.hearth.plugin.config;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.engines.Tools;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.files.FilePaths;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps a config's evaluation on this machine, so that a warm start boots no engine. It may hold secrets. */
final class EvaluationCache {
    private static final String FORMAT = "1";
    private static final List<String> ADAPTER_FOLDERS =
            List.of("config", "modules", "vite", "frameworks", "plugins", "grades", "observe");

    private final Path file;

    /** The request holds all that the config is told. */
    EvaluationCache(Path cacheFolder, JsonObject request) {
        this.file = cacheFolder
                .resolve("config")
                .resolve(Digest.of(request.encode()).brief() + ".json");
    }

    /** A damaged or foreign file is a miss. */
    Optional<Evaluation> read(Map<String, String> environment) {
        try {
            String text = Files.readString(file);
            String json = text.substring(text.indexOf('\n') + 1);
            if (!text.startsWith(seal(json))) {
                return Optional.empty();
            }
            var stored = new JsonObject(json);
            return Optional.of(new Evaluation(
                            stored.getJsonObject("report"),
                            Observations.fromJson(stored.getJsonObject("observations"))))
                    .filter(evaluation -> evaluation.observations().stillHold(environment));
        } catch (IOException missing) {
            return Optional.empty();
        }
    }

    void write(Evaluation evaluation) throws IOException {
        String json = new JsonObject()
                .put("report", evaluation.report())
                .put("observations", evaluation.observations().toJson())
                .encode();
        Path folder = Files.createDirectories(FilePaths.folderOf(file));
        // Only its owner can read a temporary file, and the rename keeps it so.
        Path temporary = Files.createTempFile(folder, "config", ".tmp");
        Files.move(Files.writeString(temporary, seal(json) + json), file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** The first line: a checksum that also changes with the format and with Hearth's own scripts. */
    static String seal(String json) {
        long scriptsChanged = 0;
        for (String folder : ADAPTER_FOLDERS) {
            for (File script :
                    requireNonNullElse(Tools.own("host/" + folder).toFile().listFiles(), new File[0])) {
                scriptsChanged += script.lastModified() + script.length();
            }
        }
        return Digest.ofParts(FORMAT, Long.toString(scriptsChanged), json) + "\n";
    }
}
