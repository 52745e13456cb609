package dev.hearth.protocol.resolve;

import dev.hearth.protocol.module.ModuleId;

/** What a specifier turned out to mean. */
public sealed interface Resolution {
    /** The id keeps the specifier's query. */
    record Found(ModuleId id) implements Resolution {}

    /** Left to the browser: a full URL or a {@code data:} URL. */
    record External(String url) implements Resolution {}

    /** A file in the public folder, named by its root path. */
    record Public(String path) implements Resolution {}

    /** Mapped to {@code false} by a package's {@code browser} field. */
    record Empty() implements Resolution {}

    /** One of Node's own modules, with no package of that name installed. */
    record NodeBuiltIn(String name) implements Resolution {}

    /** The caller knows the place, and makes the diagnostic. */
    record Missing(String problem, String fix) implements Resolution {
        public static final String OTHER_CASE = ": the letter case differs from ";

        /** Whether a file is there under the same name in other letters, so that it would be found on a Mac. */
        public boolean isOnlyLetterCase() {
            return problem.contains(OTHER_CASE);
        }
    }
}
