package dev.hearth.bundler.page;

import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.graph.Target;
import dev.hearth.linking.page.PagePart;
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
        List<NamedFiles> urls,
        List<InlineStyle> styles,
        int headEnd,
        int scriptsAt,
        String scriptAttributes) {

    record Span(int start, int end) {}

    /** An attribute or a classic script's import, with a target for each of its URLs. */
    record NamedFiles(PagePart part, List<Target> targets) {}

    record InlineStyle(PagePart.InlineStyle part, BuildModule sheet) {}
}
