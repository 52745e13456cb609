package dev.hearth.protocol.cache;

import dev.hearth.protocol.files.PathStates;
import java.nio.file.Path;

/**
 * What a step saw at a path. The path is relative to the root, may lie above it, and is untrusted: it is only ever
 * compared, never written or served.
 *
 * @param state a hash of the content or the listing, or else {@code file}, {@code folder} or {@code missing}
 */
public record FileFact(String path, Kind kind, String state) {
    public static final String MISSING = PathStates.MISSING;

    /** What about the path mattered. */
    public enum Kind {
        CONTENT,
        EXISTENCE,
        LISTING;

        public String stateOf(Path path, PathStates states) {
            return switch (this) {
                case CONTENT -> states.contentOf(path);
                case EXISTENCE -> PathStates.existenceOf(path);
                case LISTING -> states.listingOf(path);
            };
        }
    }
}
