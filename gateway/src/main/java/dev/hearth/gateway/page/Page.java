package dev.hearth.gateway.page;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.ModuleId;
import java.nio.file.Path;
import java.util.List;

/**
 * An HTML file with its env values in, and the module that each of its module scripts and stylesheet links loads.
 *
 * @param modules by tag, in the page's order; one that is left to the browser, or leads nowhere, has no entry
 */
public record Page(Path file, String html, List<HtmlTags.Tag> tags, List<Use> modules, List<Diagnostic> faults) {
    public record Use(HtmlTags.Tag tag, ModuleId id) {}

    public List<ModuleId> scripts() {
        return modules.stream()
                .filter(use -> use.tag().name().equals("script"))
                .map(Use::id)
                .toList();
    }
}
