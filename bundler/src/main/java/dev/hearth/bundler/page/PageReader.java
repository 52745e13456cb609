package dev.hearth.bundler.page;

import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.graph.Target;
import dev.hearth.bundler.page.SourcePage.InlineStyle;
import dev.hearth.bundler.page.SourcePage.NamedFiles;
import dev.hearth.bundler.page.SourcePage.Span;
import dev.hearth.bundler.plugins.OutputHooks;
import dev.hearth.bundler.services.Services;
import dev.hearth.linking.page.Html;
import dev.hearth.linking.page.PagePart;
import dev.hearth.linking.page.PageParts;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.PageEnv;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a {@link SourcePage}, and adds all that it loads to the graph. */
public final class PageReader {
    private final Services services;
    private final BuildGraph graph;
    private final Path file;
    private final PageParts page;
    private final List<BuildModule> imported = new ArrayList<>();
    private final List<Html.Tag> scripts = new ArrayList<>();
    private final List<Span> bundled = new ArrayList<>();
    private final List<NamedFiles> urls = new ArrayList<>();
    private final List<InlineStyle> styles = new ArrayList<>();
    private int inlineModules;

    private PageReader(Services services, BuildGraph graph, Path file, PageParts page) {
        this.services = services;
        this.graph = graph;
        this.file = file;
        this.page = page;
    }

    public static SourcePage read(Path file, Services services, BuildGraph graph, OutputHooks hooks) {
        String name = services.nameOf(file);
        services.noteReads(List.of(file));
        String text = TextFiles.read(file, name)
                .orElseThrow(() -> new DiagnosticException(
                        file.toString(),
                        "there is no such page to build",
                        "add it, or name the entries in build.rollupOptions.input or build.lib."));
        if (name.startsWith("../")) {
            throw new DiagnosticException(
                    name,
                    "this page lies outside the root, so it has no place in the output",
                    "move it, or change root.");
        }
        PageParts page = PageParts.read(hooks.transformSource(file, text), PageEnv.of(services.settings()));
        return new PageReader(services, graph, file, page).read(name);
    }

    private SourcePage read(String name) {
        page.parts().forEach(this::visit);
        for (Html.Tag tag : page.tags()) {
            Html.Attribute ignore = tag.attributes().get("vite-ignore");
            if (ignore != null) {
                bundled.add(new Span(ignore.start(), ignore.end()));
            }
        }
        return new SourcePage(
                name,
                page.html(),
                imported.isEmpty() ? null : graph.addPageEntry(file, imported),
                bundled,
                urls,
                styles,
                page.headEnd(),
                scripts.isEmpty() ? page.headEnd() : scripts.get(0).start(),
                sharedAttribute("async") + sharedAttribute("nonce") + sharedAttribute("blocking"));
    }

    private String sharedAttribute(String name) {
        boolean isShared = !scripts.isEmpty() && scripts.stream().allMatch(script -> script.has(name));
        return isShared ? " " + PageWriter.attribute(name, scripts.get(0).value(name)) : "";
    }

    private void visit(PagePart part) {
        Html.Tag tag = part.tag();
        if (part instanceof PagePart.ModuleScript) {
            visitScript(tag);
        } else if (part instanceof PagePart.InlineStyle style) {
            styles.add(new InlineStyle(style, inlineModule(style.start(), style.sheet(), true)));
        } else if (part instanceof PagePart.SheetLink link ? bundleSheet(link) : isPreloadOfSource(tag)) {
            bundled.add(new Span(tag.start(), tag.end()));
        } else if (part instanceof PagePart.SheetLink link) {
            readUrls(link.href());
        } else if (part instanceof PagePart.UrlAttribute attribute) {
            readUrls(attribute);
        } else if (part instanceof PagePart.ClassicImport call
                && targetOf(call.url().specifier(), Reference.Kind.URL) instanceof Target.Asset asset) {
            urls.add(new NamedFiles(call, List.of(asset)));
        }
    }

    private void visitScript(Html.Tag tag) {
        Html.Attribute src = tag.attributes().get("src");
        if (src == null
                ? imported.add(inlineModule(tag.end(), page.contentOf(tag), false))
                : bundle(src.value(), Reference.Kind.IMPORT)) {
            scripts.add(tag);
            bundled.add(new Span(tag.start(), page.endOf(tag)));
        } else if (src != null) {
            var url = new Reference(
                    Reference.Kind.URL, src.value(), 0, src.value().length(), List.of());
            readUrls(new PagePart.UrlAttribute(tag, src, List.of(url), false));
        }
    }

    /** One that applies only sometimes stays a file of its own. */
    private boolean bundleSheet(PagePart.SheetLink link) {
        return !link.isConditional()
                && targetOf(link.tag().value("href"), Reference.Kind.URL) instanceof Target.Stylesheet sheet
                && imported.add(sheet.module());
    }

    private boolean isPreloadOfSource(Html.Tag tag) {
        return tag.value("rel").equalsIgnoreCase("modulepreload")
                && targetOf(tag.value("href"), Reference.Kind.URL) instanceof Target.Asset asset
                && !isPublic(asset.file());
    }

    private boolean bundle(String url, Reference.Kind kind) {
        boolean isPublic = targetOf(url, Reference.Kind.URL) instanceof Target.Asset asset && isPublic(asset.file());
        return !isPublic && targetOf(url, kind) instanceof Target.Module found && imported.add(found.module());
    }

    private boolean isPublic(ModuleId id) {
        Path publicDir = services.settings().page().publicDir();
        return publicDir != null && id.file().startsWith(publicDir);
    }

    private Target targetOf(String url, Reference.Kind kind) {
        if (!UrlPaths.isLocal(url) || url.startsWith("?")) {
            return new Target.External(url);
        }
        Question question = PageParts.questionFor(url, file, kind == Reference.Kind.IMPORT);
        return graph.follow(new Reference(kind, url, 0, 0, List.of()), question);
    }

    private BuildModule inlineModule(int offset, String text, boolean isStyle) {
        ModuleId id = PageParts.inlineId(file, inlineModules++, isStyle);
        services.setInlineText(id, page.padded(offset, text));
        return graph.add(id);
    }

    private void readUrls(PagePart.UrlAttribute attribute) {
        List<Target> targets = attribute.urls().stream()
                .map(url -> url.specifier().matches("(?i)[^?#]*\\.html?([?#].*)?")
                        ? new Target.External(url.specifier())
                        : targetOf(url.specifier(), url.kind()))
                .toList();
        urls.add(new NamedFiles(attribute, targets));
    }
}
