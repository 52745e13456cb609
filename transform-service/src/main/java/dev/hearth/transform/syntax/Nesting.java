package dev.hearth.transform.syntax;

import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;

/** Keeps text from the compilers whose brackets nest so deeply that they would take minutes and gigabytes. */
public final class Nesting {
    private static final int MAX_DEPTH = 2000;
    private static final int LOOK_AHEAD = 1 << 20;

    private Nesting() {}

    /** Counting characters clears nearly every file. Only one that it doesn't is lexed, to leave its strings out. */
    public static void check(Source source, Job job) {
        String code = source.code();
        int suspect = code.length() <= MAX_DEPTH ? -1 : firstTooDeep(code);
        if (suspect < 0) {
            return;
        }
        Tokens tokens = Tokens.of(code.substring(0, Math.min(code.length(), suspect + LOOK_AHEAD)));
        int[] depths = new int[tokens.count()];
        for (int i = 0; i < depths.length; i++) {
            depths[i] = tokens.parent(i) == Tokens.NONE ? 0 : depths[tokens.parent(i)] + 1;
            if (depths[i] > MAX_DEPTH) {
                throw job.faultAt(
                        source,
                        tokens.start(i),
                        1,
                        "brackets are nested more than " + MAX_DEPTH + " deep here, the limit",
                        "flatten it. If it is data, import it with ?url and fetch it.");
            }
        }
    }

    private static int firstTooDeep(String code) {
        int depth = 0;
        for (int i = 0; i < code.length(); i++) {
            char c = code.charAt(i);
            if (c == '(' || c == '[' || c == '{') {
                if (++depth > MAX_DEPTH) {
                    return i;
                }
            } else if (depth > 0 && (c == ')' || c == ']' || c == '}')) {
                depth--;
            }
        }
        return -1;
    }
}
