package dev.hearth.gateway.graph;

import dev.hearth.protocol.module.ModuleId;

/** Where one reference of a module leads. */
public sealed interface Target {
    record Module(ModuleNode node) implements Target {}

    /** A package's file, for which a module of a bundle stands. */
    record Bundled(ModuleId file) implements Target {}

    /** A file that is fetched by its URL. */
    record Asset(ModuleId file) implements Target {}

    /** A URL that the browser loads by itself. */
    record External(String url) implements Target {}

    /** Hearth's client, which is always a native module so that a page has exactly one. */
    record Client() implements Target {}

    record Missing(String problem, String fix) implements Target {}
}
