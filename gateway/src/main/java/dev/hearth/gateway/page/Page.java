package dev.hearth.gateway.page;

import dev.hearth.linking.page.Html;
import dev.hearth.linking.page.PagePart;
import dev.hearth.linking.page.PageParts;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.ModuleId;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * An HTML file with its env values in, and the module that each of its module scripts and stylesheet links loads.
 *
 * @param modules by tag, in the page's order; one that is left to the browser, or leads nowhere, has no entry
 * @param styles the inline styles that name files, each with its finished text
 */
@SuppressWarnings("deprecation") // The types of its components were released.
public record Page(
        Path file,
        String html,
        List<HtmlTags.Tag> tags,
        List<Use> modules,
        List<Diagnostic> faults,
        PageParts parts,
        Map<PagePart.InlineStyle, String> styles) {
    public Page(Path file, String html, List<HtmlTags.Tag> tags, List<Use> modules, List<Diagnostic> faults) {
        this(file, html, tags, modules, faults, PageParts.of(html), Map.of());
    }

    Page(
            Path file,
            PageParts parts,
            List<Use> modules,
            List<Diagnostic> faults,
            Map<PagePart.InlineStyle, String> styles) {
        this(file, parts.html(), HtmlTags.startTags(parts.tags()), modules, faults, parts, styles);
    }

    public record Use(HtmlTags.Tag tag, ModuleId id) {
        static Use of(Html.Tag tag, ModuleId id) {
            return new Use(HtmlTags.of(tag), id);
        }
    }

    public List<ModuleId> scripts() {
        return modules.stream()
                .filter(use -> use.tag().name().equals("script"))
                .map(Use::id)
                .toList();
    }
}
