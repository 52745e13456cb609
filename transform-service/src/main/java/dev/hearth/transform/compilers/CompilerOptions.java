package dev.hearth.transform.compilers;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;

/**
 * What a compiler is told beyond its input.
 *
 * @param live whether they hold a function, which only the config's engine can call
 */
public record CompilerOptions(JsonObject json, Digest digest, boolean live) {
    /** Adds {@code production}, {@code hot} and {@code building}, for the compilers of frameworks. */
    public static CompilerOptions withMode(JsonObject json, Settings settings) {
        boolean production = settings.nodeEnv().equals("production");
        boolean hot = !production && !settings.building() && settings.server().hotUpdates();
        if (settings.building()) {
            json.put("building", true);
        }
        return of(json.put("production", production).put("hot", hot), settings);
    }

    /** Paths in the options are keyed from the root. */
    public static CompilerOptions of(JsonObject json, Settings settings) {
        String text = json.encode();
        String root = Json.encode(FilePaths.slashed(settings.root()));
        String portable = text.replace(root.substring(1, root.length() - 1), "<root>");
        return new CompilerOptions(json, Digest.of(portable), text.contains("\"$live\""));
    }
}
