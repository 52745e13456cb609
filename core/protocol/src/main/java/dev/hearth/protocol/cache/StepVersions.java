package dev.hearth.protocol.cache;

import dev.hearth.protocol.files.Resources;

/**
 * The version of each step's own code: a digest of its sources, so that no change to a step can be served an older
 * output. The digests are kept in a resource, as they must be the same whichever JDK built Hearth. StepVersionsTest
 * fails until that is up to date.
 */
public final class StepVersions {
    private static final String LINES = Resources.text(StepVersions.class, "step-versions.txt");

    private StepVersions() {}

    public static String of(String step) {
        int line = LINES.indexOf("\n" + step + " ");
        if (line < 0) {
            throw new IllegalArgumentException("step-versions.txt has no line for " + step);
        }
        int start = line + step.length() + 2;
        return LINES.substring(start, LINES.indexOf(' ', start));
    }
}
