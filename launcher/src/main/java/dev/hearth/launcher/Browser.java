package dev.hearth.launcher;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.diagnostic.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Opens a URL in the user's browser, or in the program that {@code BROWSER} names. */
final class Browser {
    private Browser() {}

    static void open(String url, Terminal terminal) {
        String chosen = requireNonNullElse(System.getenv("BROWSER"), "");
        if (chosen.equals("none")) {
            return;
        }
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        List<String> command = system.startsWith("windows") && chosen.isEmpty()
                ? List.of("rundll32", "url.dll,FileProtocolHandler", url)
                : List.of(!chosen.isEmpty() ? chosen : system.contains("mac") ? "open" : "xdg-open", url);
        try {
            new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            terminal.warn(
                    "cannot open a browser with " + command.get(0) + ". Fix: set BROWSER, or open the URL yourself.");
        }
    }
}
