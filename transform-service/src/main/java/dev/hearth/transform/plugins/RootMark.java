package dev.hearth.transform.plugins;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.LocalPaths;
import dev.hearth.transform.pipeline.Job;

/** Stands for the project's folder in a stored output, so that the output is right in any checkout. */
final class RootMark {
    private static final String MARK = "\0root\0";

    private RootMark() {}

    /** A root such as {@code /app}, or one that the input names, cannot be told from a URL's path. */
    static boolean canReplaceIn(String output, String input, Job job) {
        String root = rootOf(job);
        return LocalPaths.isDistinctive(job.settings().root())
                && output.contains(root)
                && !input.contains(root)
                && !output.contains(MARK);
    }

    static String replace(String text, Job job) {
        return text.replace(rootOf(job), MARK);
    }

    static String restore(String text, Job job) {
        return text.replace(MARK, rootOf(job));
    }

    static String rootOf(Job job) {
        return FilePaths.slashed(job.settings().root());
    }
}
