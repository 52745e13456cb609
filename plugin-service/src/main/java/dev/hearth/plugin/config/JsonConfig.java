package dev.hearth.plugin.config;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code hearth.config.json}, which needs no engine. */
final class JsonConfig {
    private static final Pattern POSITION = Pattern.compile("line: (\\d+), column: (\\d+)");

    private JsonConfig() {}

    static JsonObject read(Path file, String name) {
        String text = TextFiles.read(file, name).orElse("");
        try {
            var config = new JsonObject(text);
            anchorAliases(config, FilePaths.folderOf(file));
            return config;
        } catch (DecodeException e) {
            String message = String.valueOf(e.getMessage());
            Matcher position = POSITION.matcher(message.substring(Math.max(0, message.lastIndexOf("line: "))));
            Place place = position.find()
                    ? new Place(name, Integer.parseInt(position.group(1)), Integer.parseInt(position.group(2)))
                    : Place.of(name);
            String problem =
                    "this is not a JSON object: " + message.lines().findFirst().orElse("");
            throw new DiagnosticException(Diagnostic.at(place, text, 1, problem, "correct it and save the file."));
        }
    }

    /** JSON cannot compute a path, so a relative one starts from the config's folder. */
    private static void anchorAliases(JsonObject config, Path folder) {
        Object alias = config.getValue("resolve") instanceof JsonObject resolve ? resolve.getValue("alias") : null;
        if (alias instanceof JsonObject byName) {
            List.copyOf(byName.fieldNames()).forEach(name -> anchor(byName, name, folder));
        } else if (alias instanceof JsonArray list) {
            for (Object item : list) {
                if (item instanceof JsonObject entry) {
                    anchor(entry, "replacement", folder);
                }
            }
        }
    }

    private static void anchor(JsonObject owner, String name, Path folder) {
        if (owner.getValue(name) instanceof String path && path.startsWith(".")) {
            owner.put(name, FilePaths.slashed(folder.resolve(path).normalize()));
        }
    }
}
