package dev.hearth.bundler.files;

/** Where a referenced file ends up. */
public sealed interface Location {
    /** In the reference itself. */
    record Inlined(String dataUrl) implements Location {}

    /** In the output's folder, once it is {@linkplain Drafts#want wanted}. */
    record File(String name) implements Location {}
}
