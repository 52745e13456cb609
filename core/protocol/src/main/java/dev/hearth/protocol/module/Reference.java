package dev.hearth.protocol.module;

import java.util.List;
import java.util.Optional;

/**
 * A place where compiled code names another module or file. The specifier stays as it was written; linking replaces
 * the text from {@code start} to {@code end}.
 *
 * @param bindings what a static import declares
 */
public record Reference(Kind kind, String specifier, int start, int end, List<Binding> bindings) {
    /** What the span covers, and so what linking puts there. */
    public enum Kind {
        /** A whole import statement. */
        IMPORT,
        /** A whole {@code export * from} statement. */
        EXPORT_ALL,
        /** A whole {@code import("…")} expression. */
        DYNAMIC_IMPORT,
        /** A whole {@code require("…")} call. */
        REQUIRE,
        /** The string literal in {@code new URL("…", import.meta.url)}. */
        URL,
        /** The same, inside {@code new Worker(…, { type: "module" })}. */
        WORKER,
        /** The same, for a worker that is a classic script. */
        CLASSIC_WORKER,
        /** A string literal given to {@code import.meta.hot.accept}. */
        ACCEPTED,
        /** A string literal that names a module to any other call of the hot API. */
        HOT_NAME,
        /** The bare text of a URL in a stylesheet, which may itself be inside a string. */
        STYLE_URL;

        /** Whether the target must have run before the module's own code does. */
        public boolean isStatic() {
            return this == IMPORT || this == EXPORT_ALL || this == REQUIRE;
        }
    }

    /** The imported name is {@code *} for a namespace. */
    public record Binding(String imported, String local) {
        public boolean isNamespace() {
            return imported.equals("*");
        }
    }

    public Reference withSpecifier(String other) {
        return new Reference(kind, other, start, end, bindings);
    }

    /** The name that an {@code import * as} declares. */
    public Optional<String> namespaceName() {
        for (Binding binding : bindings) {
            if (binding.isNamespace()) {
                return Optional.of(binding.local());
            }
        }
        return Optional.empty();
    }
}
