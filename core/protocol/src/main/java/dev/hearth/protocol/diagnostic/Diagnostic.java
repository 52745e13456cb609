package dev.hearth.protocol.diagnostic;

/**
 * A fault as people see it, the same in the terminal and on the page.
 *
 * @param frame the code around the place, or empty
 */
public record Diagnostic(Place place, String problem, String frame, String fix) {
    public static Diagnostic of(String file, String problem, String fix) {
        return new Diagnostic(Place.of(file), problem, "", fix);
    }

    /** With a frame drawn from {@code text}, marking {@code length} characters. */
    public static Diagnostic at(Place place, String text, int length, String problem, String fix) {
        return new Diagnostic(place, problem, CodeFrame.draw(text, place, length), fix);
    }

    /** The diagnostic that a failure carries, or one that owns up to a fault of Hearth's. */
    public static Diagnostic from(String file, Throwable failure) {
        if (failure instanceof DiagnosticException known) {
            return known.diagnostic();
        }
        if (failure instanceof OutOfMemoryError) {
            return of(
                    file,
                    "Hearth ran out of memory on this",
                    "import a large file with ?url, or allow more, as in HEARTH_JAVA_OPTIONS=-Xmx4g.");
        }
        return of(file, describe(failure), "reload to try again. If this comes back, report it as a bug in Hearth.");
    }

    public static String describe(Throwable failure) {
        StackTraceElement[] stack = failure.getStackTrace();
        return stack.length == 0 ? String.valueOf(failure.getMessage()) : failure + " at " + stack[0];
    }

    public String render() {
        return place + ": " + problem + (frame.isEmpty() ? "" : "\n" + frame) + "\nFix: " + fix;
    }
}
