package dev.hearth.bundler.page;

import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.graph.Target;
import dev.hearth.protocol.module.Reference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page as it was written, and the parts of it that the build replaces.
 *
 * @param name its path in the output
 * @param entry imports all that its module scripts and stylesheet links load; null if it has none
 * @param bundled the tags that the entry stands for, or that are of no use without the sources
 * @param scriptsAt where the first module script was
 * @param scriptAttributes those that all its module scripts had, each after a space
 */
public record SourcePage(
        String name,
        String html,
        @Nullable BuildModule entry,
        List<Span> bundled,
        List<UrlAttribute> urls,
        List<InlineStyle> styles,
        int headEnd,
        int scriptsAt,
        String scriptAttributes) {

    /** The selector that makes a sheet of a {@code style} attribute. */
    static final String ATTRIBUTE_SELECTOR = "a";

    record Span(int start, int end) {}

    /** The span is the whole attribute. Each reference is a URL in its value, and has a target. */
    record UrlAttribute(
            Span span,
            String name,
            String value,
            List<Reference> references,
            List<Target> targets,
            boolean mayInline) {}

    /** The span is the text of a {@code <style>}, or a whole {@code style} attribute. */
    record InlineStyle(Span span, BuildModule sheet, boolean isAttribute) {}
}
