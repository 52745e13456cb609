package dev.hearth.transform.pipeline;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.sourcemap.SourceMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A module's text on its way through the steps.
 *
 * @param language an extension: {@code ts}, {@code scss}, {@code vue}; steps choose their input by it
 * @param maps the source map of each step that moved the text, oldest first
 * @param shareable false once the text may hold a secret, after which nothing made from it goes to the team
 * @param syntax set when the text is ready to link, and dropped by any further change
 */
public record Source(
        String code,
        String language,
        List<Bytes> maps,
        boolean shareable,
        @Nullable ModuleSyntax syntax) {
    public static Source of(String code, String language) {
        return new Source(code, language, List.of(), true, null);
    }

    /** For a change that leaves lines where they were, or whose output has nothing to map. */
    public Source withCode(String newCode, String newLanguage) {
        return new Source(newCode, newLanguage, maps, shareable, null);
    }

    public Source after(StepOutput output, String newLanguage) {
        List<Bytes> longer = new ArrayList<>(maps);
        if (!output.sourceMap().isEmpty()) {
            longer.add(output.sourceMap());
        }
        return new Source(output.code(), newLanguage, longer, shareable && output.repeatable(), null);
    }

    public Source withSyntax(ModuleSyntax found) {
        return new Source(code, language, maps, shareable, found);
    }

    public Source keptLocal() {
        return new Source(code, language, maps, false, syntax);
    }

    /** Leads from the code to the text that was loaded. */
    public SourceMap sourceMap() {
        return maps.stream()
                .map(json -> SourceMap.parse(json.text()))
                .reduce((earlier, later) -> later.after(earlier))
                .orElseGet(() -> SourceMap.identity(code));
    }
}
