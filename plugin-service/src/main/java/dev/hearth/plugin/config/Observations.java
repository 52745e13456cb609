package dev.hearth.plugin.config;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.Inputs;
import dev.hearth.protocol.files.PathStates;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** What a config looked at while it ran: files, each as it was just before the read, and env variables. */
final class Observations {
    private final Map<String, String> files = new TreeMap<>();
    private final Map<String, String> variables = new TreeMap<>();

    static Observations fromJson(JsonObject json) {
        var observations = new Observations();
        json.getJsonObject("files")
                .forEach(file ->
                        observations.files.put(file.getKey(), file.getValue().toString()));
        json.getJsonObject("variables")
                .forEach(name -> observations.variables.put(
                        name.getKey(), name.getValue().toString()));
        return observations;
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("files", new JsonObject(new LinkedHashMap<>(files)))
                .put("variables", new JsonObject(new LinkedHashMap<>(variables)));
    }

    void observeFile(Path file, FileFact.Kind kind) {
        files.computeIfAbsent(kind + " " + file, Observations::stateOf);
    }

    /** A name that ends with a star stands for all that start like it. */
    void observeVariable(String name, Map<String, String> environment) {
        variables.put(name, valueOf(name, environment));
    }

    List<Path> paths() {
        return files.keySet().stream().map(Observations::pathOf).toList();
    }

    boolean stillHold(Map<String, String> environment) {
        return files.entrySet().stream().allMatch(file -> stateOf(file.getKey()).equals(file.getValue()))
                && variables.entrySet().stream()
                        .allMatch(name -> valueOf(name.getKey(), environment).equals(name.getValue()));
    }

    /** The same in every checkout with the same files and variables. */
    Digest digest(Path folder) {
        var parts = new TreeSet<String>();
        files.forEach((key, state) -> {
            if (!state.equals(PathStates.MISSING)) {
                parts.add(FilePaths.relative(folder, pathOf(key)) + " " + state);
            }
        });
        variables.forEach((name, value) -> parts.add(name + "=" + value));
        return Digest.ofParts(List.copyOf(parts));
    }

    private static Path pathOf(String key) {
        return Path.of(key.substring(key.indexOf(' ') + 1));
    }

    private static String stateOf(String key) {
        Path path = pathOf(key);
        if (key.startsWith("LISTING")) {
            return PathStates.FOR_ENTRY.listingOf(path);
        }
        File file = path.toFile();
        if (key.startsWith("CONTENT") && file.isFile()) {
            try {
                return Digest.of(TextFiles.readBytes(path, key).orElse(new byte[0]))
                        .hex();
            } catch (DiagnosticException unreadable) {
                return "unreadable " + file.length() + " " + file.lastModified();
            }
        }
        return PathStates.existenceOf(path);
    }

    private static String valueOf(String name, Map<String, String> environment) {
        Map<String, String> matching = new TreeMap<>(environment);
        String prefix = name.substring(0, name.length() - Math.min(1, name.length()));
        matching.keySet()
                .removeIf(other -> name.endsWith("*")
                        ? !other.startsWith(prefix) || Inputs.isOfATerminal(other)
                        : !other.equals(name));
        return Digest.of(matching.toString()).hex();
    }
}
