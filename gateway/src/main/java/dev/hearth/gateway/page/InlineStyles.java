package dev.hearth.gateway.page;

import dev.hearth.gateway.graph.ResolvedModule;
import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.linking.page.PagePart;
import dev.hearth.linking.page.PageParts;
import dev.hearth.linking.resolve.Destination;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.sourcemap.Splice;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Compiles the inline styles of one page. They are a part of its text, so a change to what they import reloads it. */
final class InlineStyles {
    /** Any other style goes out as it was typed, so that the page waits for no compiler. */
    private static final Pattern NEEDS_COMPILING = Pattern.compile(
            "url\\(\\s*+[\"']?+(?!data:|https?:|#)|image-set\\(|theme\\(|@(?:import|apply|tailwind|reference)\\b");

    private final Services services;
    private final Predicate<ModuleId> admits;
    private final Path file;
    private final Map<PagePart.InlineStyle, String> texts = new HashMap<>();
    private final List<Path> reads = new ArrayList<>();
    private final List<Diagnostic> faults = new ArrayList<>();

    InlineStyles(Services services, Predicate<ModuleId> admits, Path file) {
        this.services = services;
        this.admits = admits;
        this.file = file;
    }

    Future<?> compile(PageParts page) {
        List<PagePart.InlineStyle> styles = new ArrayList<>();
        List<ModuleId> ids = new ArrayList<>();
        for (PagePart part : page.parts()) {
            if (part instanceof PagePart.InlineStyle style
                    && NEEDS_COMPILING.matcher(style.css()).find()) {
                ModuleId id = PageParts.inlineId(file, ids.size(), true);
                id = id.withQuery(id.query().replace("&lang", "&direct&lang"));
                services.setInlineText(id, page.padded(style.start(), style.sheet()));
                styles.add(style);
                ids.add(id);
            }
        }
        return services.compile(ids)
                .compose(modules -> ResolvedModule.resolveAll(modules, services))
                .onSuccess(sheets -> {
                    for (int i = 0; i < sheets.size(); i++) {
                        take(styles.get(i), sheets.get(i));
                    }
                });
    }

    Map<PagePart.InlineStyle, String> texts() {
        return texts;
    }

    List<Path> reads() {
        return reads;
    }

    List<Diagnostic> faults() {
        return faults;
    }

    private void take(PagePart.InlineStyle style, ResolvedModule sheet) {
        CompiledModule module = sheet.module();
        reads.addAll(module.reads().files());
        if (module.fault() != null) {
            faults.add(module.fault());
            return;
        }
        var urls = new ModuleUrls(services.settings());
        var css = new Splice(module.code());
        for (int i = 0; i < sheet.answers().size(); i++) {
            Reference url = module.syntax().references().get(i);
            Answer answer = sheet.answers().get(i);
            reads.addAll(answer.lookups());
            if (Destination.of(url, answer.resolution(), module.id(), services.settings())
                            instanceof Destination.File found
                    && admits.test(found.id())) {
                css.replace(url.start(), url.end(), urls.ofReference(found.id(), url));
            }
        }
        texts.put(style, css.apply().strip());
    }
}
