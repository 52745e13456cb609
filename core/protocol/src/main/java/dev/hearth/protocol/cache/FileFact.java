package dev.hearth.protocol.cache;

/**
 * What a step saw at a path. The path is relative to the root, may lie above it, and is untrusted: it is only ever
 * compared, never written or served.
 *
 * @param state for CONTENT and LISTING a digest, for EXISTENCE {@code file} or {@code folder}; or {@code missing}
 */
public record FileFact(String path, Kind kind, String state) {
    public static final String MISSING = "missing";

    /** What about the path mattered. */
    public enum Kind {
        CONTENT,
        EXISTENCE,
        LISTING
    }
}
