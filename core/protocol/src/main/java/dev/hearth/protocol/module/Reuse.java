package dev.hearth.protocol.module;

/**
 * Whether a later start may take a compiled module as it is, while all that it read stays the same. The freest first.
 */
public enum Reuse {
    FREE,
    /** It may, but plugins that keep state or whose work is to be checked must then be shown the module. */
    WITH_REPLAY,
    /** The same, and those plugins have not seen it in this run either, as their work came from the cache. */
    AWAITS_REPLAY,
    NEVER;

    public Reuse and(Reuse other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
