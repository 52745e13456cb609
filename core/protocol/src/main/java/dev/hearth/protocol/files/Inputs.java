package dev.hearth.protocol.files;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Digest;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Checks what foreign code has read against the disk and the environment, with no engine. An input is named by its
 * kind, a space, and a path or a variable's name. The script {@code observe/states.js} gives the same states for paths.
 */
public final class Inputs {
    private static final String VARIABLE = "VARIABLE ";
    private static final String MISSING = PathStates.MISSING;
    private static final boolean HAS_CHANGE_TIMES = File.separatorChar == '/';

    /** These tell one terminal or login from another, and no module is made from them. */
    private static final Pattern OF_A_TERMINAL = Pattern.compile("_|SHLVL|OLDPWD|PWD|COLUMNS|LINES|WINDOW(ID)?|STY"
            + "|(I|COLOR|WEZ|GNOME_)?TERM(INAL|INATOR|INFO)?(_.*)?|(FORCE|NO)_COLOR|COLORFGBG|LC_TERMINAL.*"
            + "|(SSH|TMUX|VSCODE|WT|KITTY|KONSOLE|ALACRITTY|GHOSTTY|WARP|ZELLIJ|VTE|STARSHIP|ATUIN|XDG_SESSION"
            + "|DBUS|XPC|SHELL_SESSION|FNM_MULTISHELL)(_.*)?|DISPLAY|SECURITYSESSIONID|GPG_TTY|INVOCATION_ID"
            + "|JOURNAL_STREAM|SYSTEMD_EXEC_PID|WSL_INTEROP");

    private Inputs() {}

    public static boolean isOfATerminal(String variable) {
        return OF_A_TERMINAL.matcher(variable).matches();
    }

    /** Takes inputs as an engine reports them, and adds the states of the variables, which it leaves out. */
    public static Map<String, String> from(JsonObject reported, Map<String, String> environment) {
        Map<String, String> inputs = new HashMap<>();
        reported.forEach(input -> inputs.put(
                input.getKey(),
                input.getKey().startsWith(VARIABLE)
                        ? stateOf(input.getKey(), environment)
                        : String.valueOf(input.getValue())));
        return inputs;
    }

    /** Adds inputs to those that are known. It gives false if one of them is known in another state. */
    public static boolean merge(Map<String, String> known, Map<String, String> more) {
        boolean agree = true;
        for (Map.Entry<String, String> input : more.entrySet()) {
            String before = known.put(input.getKey(), input.getValue());
            agree &= before == null || before.equals(input.getValue());
        }
        return agree;
    }

    public static boolean hold(Map<String, String> inputs, Map<String, String> environment) {
        for (Map.Entry<String, String> input : inputs.entrySet()) {
            if (!stateOf(input.getKey(), environment).equals(input.getValue())) {
                return false;
            }
        }
        return true;
    }

    public static void write(ByteWriter out, Map<String, String> inputs) {
        out.list(inputs.entrySet(), input -> out.text(input.getKey()).text(input.getValue()));
    }

    public static Map<String, String> read(ByteReader in) {
        Map<String, String> inputs = new HashMap<>();
        for (long left = in.number(); left > 0; left--) {
            inputs.put(in.text(), in.text());
        }
        return inputs;
    }

    private static String stateOf(String input, Map<String, String> environment) {
        String name = input.substring(input.indexOf(' ') + 1);
        if (input.startsWith(VARIABLE)) {
            return stateOfVariable(name, environment);
        }
        var file = new File(name);
        if (file.isDirectory()) {
            return input.startsWith("LISTING") ? listingOf(file) : "folder";
        }
        if (!file.exists()) {
            return MISSING;
        }
        return input.startsWith("CONTENT") ? stampOf(file) : "file";
    }

    /** A star stands for the list of names. */
    private static String stateOfVariable(String name, Map<String, String> environment) {
        if (name.equals("*")) {
            return Digest.ofParts(environment.keySet().stream()
                            .filter(other -> !isOfATerminal(other))
                            .sorted()
                            .toList())
                    .hex();
        }
        String value = environment.get(name);
        return value == null || isOfATerminal(name) ? MISSING : Digest.of(value).hex();
    }

    private static String listingOf(File folder) {
        return "/" + String.join("/", PathStates.namesWithoutNoise(folder));
    }

    private static String stampOf(File file) {
        try {
            if (!HAS_CHANGE_TIMES) {
                return file.length() + " " + file.lastModified() + " 0";
            }
            Map<String, Object> stamp = Files.readAttributes(file.toPath(), "unix:size,lastModifiedTime,ctime");
            return stamp.get("size") + " " + millisOf(stamp.get("lastModifiedTime")) + " "
                    + millisOf(stamp.get("ctime"));
        } catch (IOException | InvalidPathException gone) {
            return MISSING;
        }
    }

    private static long millisOf(@Nullable Object time) {
        return ((FileTime) requireNonNull(time)).toMillis();
    }
}
