package dev.hearth.protocol.module;

import java.util.List;

/** A stylesheet's finished text, which a build keeps apart from the script that stands for it. */
public record Sheet(String css, List<Reference> urls) {
    /** In the script of a sheet that is imported with {@code ?inline}, the name that stands for its text. */
    public static final String INLINE_TEXT = "__HEARTH_INLINE_CSS__";
}
