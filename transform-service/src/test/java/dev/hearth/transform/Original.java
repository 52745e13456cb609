package dev.hearth.transform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.files.Resources;
import io.vertx.core.json.JsonArray;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** Asks the tool that a part of Hearth stands in for, through a Node script among the test's resources. */
public final class Original {
    public static final Path PACKAGES = Path.of(System.getProperty("hearth.root"), "tooling/test-packages");

    private Original() {}

    public static JsonArray ask(String script, JsonArray input) throws IOException {
        Process node = new ProcessBuilder(
                        "node", "--input-type=module", "--eval", Resources.text(Original.class, script))
                .directory(PACKAGES.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (OutputStream in = node.getOutputStream()) {
            in.write(input.encode().getBytes(UTF_8));
        }
        return new JsonArray(new String(node.getInputStream().readAllBytes(), UTF_8));
    }
}
