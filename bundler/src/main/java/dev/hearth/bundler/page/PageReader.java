package dev.hearth.bundler.page;

import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.graph.Target;
import dev.hearth.bundler.page.SourcePage.InlineStyle;
import dev.hearth.bundler.page.SourcePage.Span;
import dev.hearth.bundler.page.SourcePage.UrlAttribute;
import dev.hearth.bundler.plugins.OutputHooks;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.PageCharset;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.PageEnv;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Attribute;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Range;
import org.jsoup.parser.Parser;

/** Reads a {@link SourcePage}, and adds all that it loads to the graph. */
public final class PageReader {
    private static final Map<String, List<String>> URL_ATTRIBUTES = Map.ofEntries(
            Map.entry("img", List.of("src", "srcset")),
            Map.entry("source", List.of("src", "srcset")),
            Map.entry("video", List.of("src", "poster")),
            Map.entry("audio", List.of("src")),
            Map.entry("track", List.of("src")),
            Map.entry("embed", List.of("src")),
            Map.entry("input", List.of("src")),
            Map.entry("object", List.of("data")),
            Map.entry("script", List.of("src")),
            Map.entry("link", List.of("href", "imagesrcset")),
            Map.entry("use", List.of("href", "xlink:href")),
            Map.entry("image", List.of("href", "xlink:href")));
    private static final Set<String> MAY_INLINE = Set.of("img", "source", "video", "audio", "input", "image");
    private static final Pattern NAMES_MEDIA =
            Pattern.compile("(?i)(og|twitter):(image|audio|video)(:\\w*url)?|msapplication-\\w*(image|logo|config)");
    private static final Pattern SOURCE_SET_URL = Pattern.compile("(?:^|,)\\s*([^\\s,]+)");

    private final Services services;
    private final BuildGraph graph;
    private final Path file;
    private final String html;
    private final List<BuildModule> imported = new ArrayList<>();
    private final List<Element> scripts = new ArrayList<>();
    private final List<Span> bundled = new ArrayList<>();
    private final List<UrlAttribute> urls = new ArrayList<>();
    private final List<InlineStyle> styles = new ArrayList<>();
    private int inlineModules;

    private PageReader(Services services, BuildGraph graph, Path file, String html) {
        this.services = services;
        this.graph = graph;
        this.file = file;
        this.html = html;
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
        String html =
                PageEnv.fill(PageCharset.asUtf8(hooks.transformSource(file, text)), PageEnv.of(services.settings()));
        return new PageReader(services, graph, file, html).read(name);
    }

    private SourcePage read(String name) {
        Document page = Jsoup.parse(html, Parser.htmlParser().setTrackPosition(true));
        Set<Integer> seen = new HashSet<>();
        for (Element element : page.getAllElements()) {
            // The parser copies an element that is closed out of order.
            if (!element.sourceRange().isImplicit()
                    && !element.hasAttr("vite-ignore")
                    && seen.add(element.sourceRange().startPos())) {
                visit(element);
            }
        }
        Range headEnd = page.head().endSourceRange();
        int stylesAt = headEnd.isTracked() ? headEnd.startPos() : html.length();
        return new SourcePage(
                name,
                html,
                imported.isEmpty() ? null : graph.addPageEntry(file, imported),
                bundled,
                urls,
                styles,
                stylesAt,
                scripts.isEmpty() ? stylesAt : scripts.get(0).sourceRange().startPos(),
                sharedAttribute("async") + sharedAttribute("nonce") + sharedAttribute("blocking"));
    }

    private String sharedAttribute(String name) {
        boolean isShared = !scripts.isEmpty() && scripts.stream().allMatch(script -> script.hasAttr(name));
        return isShared ? " " + PageWriter.attribute(name, scripts.get(0).attr(name)) : "";
    }

    private void visit(Element element) {
        String tag = element.normalName();
        String relation = element.attr("rel").toLowerCase(Locale.ROOT);
        if (tag.equals("script") && element.attr("type").strip().equalsIgnoreCase("module") && bundleScript(element)) {
            scripts.add(element);
            bundled.add(new Span(
                    element.sourceRange().startPos(), element.endSourceRange().endPos()));
        } else if (tag.equals("link")
                && (relation.equals("stylesheet")
                        ? bundleSheet(element)
                        : relation.equals("modulepreload") && isSource(element))) {
            bundled.add(new Span(
                    element.sourceRange().startPos(), element.sourceRange().endPos()));
        } else if (tag.equals("style")
                && !element.data().isBlank()
                && element.attr("type").matches("|text/css")) {
            var span = new Span(
                    element.sourceRange().endPos(), element.endSourceRange().startPos());
            styles.add(new InlineStyle(span, inlineModule(span.start(), element.data(), "&lang.css"), false));
        } else {
            readUrls(element);
        }
    }

    private boolean bundleScript(Element script) {
        if (!script.hasAttr("src")) {
            return imported.add(inlineModule(script.sourceRange().endPos(), script.data(), ""));
        }
        return bundle(script.attr("src").strip(), Reference.Kind.IMPORT);
    }

    /** One that applies only sometimes stays a file of its own. */
    private boolean bundleSheet(Element link) {
        boolean isConditional = Stream.of("media", "disabled", "title", "id").anyMatch(link::hasAttr)
                || link.closest("noscript, template") != null;
        return !isConditional
                && targetOf(link.attr("href").strip(), Reference.Kind.URL) instanceof Target.Stylesheet sheet
                && imported.add(sheet.module());
    }

    private boolean isSource(Element link) {
        return targetOf(link.attr("href").strip(), Reference.Kind.URL) instanceof Target.Asset asset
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
        boolean mayLackExtension =
                kind == Reference.Kind.IMPORT && FilePaths.extension(url).isEmpty();
        var question = new Question(
                url, ModuleId.of(file), mayLackExtension ? ResolveMessages.Kind.IMPORT : ResolveMessages.Kind.URL);
        return graph.follow(new Reference(kind, url, 0, 0, List.of()), question);
    }

    /** Padded, so that its lines have the numbers that they have in the page. */
    private BuildModule inlineModule(int offset, String text, String language) {
        ModuleId id = ModuleId.of(file).withQuery("html-proxy&index=" + inlineModules++ + language);
        services.setInlineText(id, "\n".repeat(Place.atOffset("", html, offset).line() - 1) + text);
        return graph.add(id);
    }

    private void readUrls(Element element) {
        boolean namesMedia = element.normalName().equals("meta")
                && NAMES_MEDIA
                        .matcher(element.attr("property") + element.attr("name"))
                        .matches();
        List<String> names =
                namesMedia ? List.of("content") : URL_ATTRIBUTES.getOrDefault(element.normalName(), List.of());
        for (Attribute attribute : element.attributes()) {
            if (names.contains(attribute.getKey())) {
                readUrl(attribute, MAY_INLINE.contains(element.normalName()));
            } else if (attribute.getKey().equals("style")
                    && attribute.getValue().contains("url(")) {
                Span span = spanOf(attribute);
                String rule = SourcePage.ATTRIBUTE_SELECTOR + "{" + attribute.getValue() + "}";
                styles.add(new InlineStyle(span, inlineModule(span.start(), rule, "&lang.css"), true));
            }
        }
    }

    private void readUrl(Attribute attribute, boolean mayInline) {
        String value = attribute.getValue().strip();
        List<Reference> references = attribute.getKey().endsWith("srcset") && !value.contains("data:")
                ? SOURCE_SET_URL
                        .matcher(value)
                        .results()
                        .map(url ->
                                new Reference(Reference.Kind.URL, url.group(1), url.start(1), url.end(1), List.of()))
                        .toList()
                : List.of(new Reference(Reference.Kind.URL, value, 0, value.length(), List.of()));
        List<Target> targets = references.stream()
                .map(url -> url.specifier().matches("(?i)[^?#]*\\.html?([?#].*)?")
                        ? new Target.External(url.specifier())
                        : targetOf(url.specifier(), url.kind()))
                .toList();
        if (!value.isEmpty()) {
            urls.add(new UrlAttribute(
                    spanOf(attribute),
                    attribute.getKey(),
                    value,
                    references,
                    targets,
                    mayInline && references.size() == 1));
        }
    }

    private Span spanOf(Attribute attribute) {
        Range value = attribute.sourceRange().valueRange();
        boolean isQuoted = "\"'".indexOf(html.charAt(value.startPos() - 1)) >= 0;
        return new Span(attribute.sourceRange().nameRange().startPos(), value.endPos() + (isQuoted ? 1 : 0));
    }
}
