package dev.hearth.launcher.doctor;

import dev.hearth.protocol.diagnostic.Terminal;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Listens in the terminal's place while plugins run, for what they reach for in vain and for a build's errors. */
final class Findings {
    private static final Pattern REFUSAL = Pattern.compile("Hearth does not honour (.*)");
    private static final String ERROR = "error: ";

    private final List<String> notHonoured = new CopyOnWriteArrayList<>();
    private final List<String> errors = new CopyOnWriteArrayList<>();

    Terminal terminal() {
        return new Terminal(this::hear, false);
    }

    List<String> notHonoured() {
        return List.copyOf(notHonoured);
    }

    List<String> errors() {
        return errors.stream().distinct().toList();
    }

    private void hear(String line) {
        Matcher refusal = REFUSAL.matcher(line);
        if (line.startsWith(ERROR)) {
            errors.add(line.substring(ERROR.length()));
        } else if (refusal.find()) {
            notHonoured.add(refusal.group(1));
        }
    }
}
