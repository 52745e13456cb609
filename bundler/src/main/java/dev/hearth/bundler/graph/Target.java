package dev.hearth.bundler.graph;

import dev.hearth.protocol.module.ModuleId;

/** Where one reference of a module, a stylesheet or a page leads. */
public sealed interface Target {
    record Module(BuildModule module) implements Target {}

    /** A file that is copied or inlined. */
    record Asset(ModuleId file) implements Target {}

    /** A stylesheet that is wanted by its URL, and so becomes a file of its own. */
    record Stylesheet(BuildModule module) implements Target {}

    record Worker(BuildModule module, boolean isClassic) implements Target {}

    record External(String specifier) implements Target {}

    record Missing(String problem, String fix) implements Target {}
}
