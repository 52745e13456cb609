package dev.hearth.protocol.diagnostic;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** What Hearth says to the person who started it. Any thread may call it. */
public final class Terminal {
    /** Vite's {@code logLevel} values, from the most talkative. */
    public enum Level {
        INFO,
        WARN,
        ERROR,
        SILENT
    }

    private final Consumer<String> output;
    private final boolean coloured;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private volatile Level level = Level.INFO;
    private volatile boolean isDebugging;

    public Terminal(Consumer<String> output, boolean coloured) {
        this.output = output;
        this.coloured = coloured;
    }

    public static Terminal standard() {
        var out = new PrintStream(System.out, true, UTF_8);
        return new Terminal(out::println, System.getenv("NO_COLOR") == null && isInteractive());
    }

    /** Whether output goes to a terminal, which the start script finds out. */
    public static boolean isInteractive() {
        return Boolean.getBoolean("hearth.terminal");
    }

    public void setLevel(Level level) {
        this.level = level;
    }

    /** Whether messages that are no warning are shown. */
    public boolean isTalkative() {
        return level == Level.INFO;
    }

    public void startDebugging() {
        isDebugging = true;
    }

    /** Whether {@link #debug} prints, so that a caller can spare itself the message. */
    public boolean isDebugging() {
        return isDebugging;
    }

    /** It was asked for by name, so no level hides it. */
    public void debug(String message) {
        if (isDebugging) {
            output.accept(label("debug", "2") + withoutControls(message));
        }
    }

    public void info(String message) {
        print(Level.INFO, "", message);
    }

    public void warn(String message) {
        print(Level.WARN, label("warning", "33"), message);
    }

    public void warnOnce(String message) {
        if (warned.add(message)) {
            warn(message);
        }
    }

    /** All that {@link #warnOnce} has been given. */
    public Set<String> warnings() {
        return Set.copyOf(warned);
    }

    public void error(Diagnostic diagnostic) {
        print(Level.ERROR, label("error", "31"), diagnostic.render());
    }

    /** No level hides why a command has failed: a plugin may have asked for silence behind the user's back. */
    public void fatal(Diagnostic diagnostic) {
        output.accept(label("error", "31") + withoutControls(diagnostic.render()));
    }

    private String label(String word, String colour) {
        return (coloured ? "\033[" + colour + "m" + word + "\033[0m" : word) + ": ";
    }

    private void print(Level importance, String label, String message) {
        if (importance.compareTo(level) >= 0) {
            output.accept(label + withoutControls(message));
        }
    }

    /** File names and code are users' text: they must not be able to drive the terminal. */
    private static String withoutControls(String message) {
        var safe = new StringBuilder(message.length());
        for (int i = 0; i < message.length(); i++) {
            char c = message.charAt(i);
            safe.append(Character.isISOControl(c) && c != '\n' && c != '\t' ? '\uFFFD' : c);
        }
        return safe.toString();
    }
}
