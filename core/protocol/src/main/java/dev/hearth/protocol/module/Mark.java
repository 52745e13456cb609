package dev.hearth.protocol.module;

/**
 * A span of compiled code, other than a {@link Reference}, that linking may rewrite.
 *
 * @param name for a use of an import, its local name; for an accepted export, its name; otherwise empty
 */
public record Mark(Kind kind, String name, int start, int end) {
    /** What the span covers. */
    public enum Kind {
        /** A read of an imported name. */
        READ,
        /** An imported name that is called, and so must get no {@code this}. */
        CALL,
        /** An imported name as a shorthand property. */
        SHORTHAND,
        IMPORT_META,
        /** The keyword of an {@code import()} whose specifier is computed. */
        COMPUTED_IMPORT,
        /** The closing {@code export { … };} statement. */
        EXPORT_CLAUSE,
        /** The name of an export that is given to {@code import.meta.hot.acceptExports}. */
        ACCEPTED_EXPORT;

        public boolean usesImport() {
            return this == READ || this == CALL || this == SHORTHAND;
        }
    }
}
