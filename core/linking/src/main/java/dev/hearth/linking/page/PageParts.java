package dev.hearth.linking.page;

import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.PageCharset;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.PageEnv;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page's text, and all in it that names a file, in the page's order. */
public record PageParts(String html, List<Html.Tag> tags, List<PagePart> parts) {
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
    private static final Set<String> IN_HEAD =
            Set.of("html", "head", "base", "link", "meta", "script", "style", "title");
    private static final Set<String> INERT = Set.of("template", "noscript");
    private static final Pattern NAMES_MEDIA =
            Pattern.compile("(?i)(og|twitter):(image|audio|video)(:\\w*url)?|msapplication-\\w*(image|logo|config)");

    /** A data URL has commas of its own, so a URL ends at white space or at a comma before that. */
    private static final Pattern SOURCE_SET_URL = Pattern.compile("[\\s,]*+(data:\\S*[^\\s,]|[^\\s,]++)[^,]*+");

    private static final Pattern CLASSIC_IMPORT =
            Pattern.compile("(?<![\\w$.])import\\(\\s*+([\"'])([./][^\"'\\n]*+)\\1\\s*+\\)");

    /** Declares the text as UTF-8, puts the env values in, and reads it. */
    public static PageParts read(String text, Map<String, String> env) {
        return of(PageEnv.fill(PageCharset.asUtf8(text), env));
    }

    public static PageParts of(String html) {
        var page = new PageParts(html, Html.scan(html), new ArrayList<>());
        int inertDepth = 0;
        for (Html.Tag tag : page.tags) {
            if (INERT.contains(tag.name().replace("/", ""))) {
                inertDepth = Math.max(0, inertDepth + (tag.name().startsWith("/") ? -1 : 1));
            } else if (!tag.isIgnored()) {
                page.visit(tag, inertDepth > 0);
            }
        }
        return page;
    }

    /** The text inside a script or a style element. */
    public String contentOf(Html.Tag tag) {
        return html.substring(tag.end(), tag.contentEnd());
    }

    /** Where the end tag of a script or a style element ends. */
    public int endOf(Html.Tag tag) {
        int bracket = html.indexOf('>', tag.contentEnd());
        return bracket < 0 ? html.length() : bracket + 1;
    }

    /** Where tags that belong last in the head go. In a page without one, that is before the first tag of the body. */
    public int headEnd() {
        int inertDepth = 0;
        for (Html.Tag tag : tags) {
            String name = tag.name().replace("/", "");
            if (tag.name().equals("/head") || (inertDepth == 0 && !INERT.contains(name) && !IN_HEAD.contains(name))) {
                return tags.stream()
                        .filter(end -> end.name().equals("/head"))
                        .findFirst()
                        .orElse(tag)
                        .start();
            }
            inertDepth += !INERT.contains(name) ? 0 : tag.name().startsWith("/") ? -1 : 1;
        }
        return html.length();
    }

    /** The id of the module that an inline script or style of a page is. */
    public static ModuleId inlineId(Path page, int index, boolean isStyle) {
        return ModuleId.of(page).withQuery("html-proxy&index=" + index + (isStyle ? "&lang.css" : ""));
    }

    /** Pads an inline text, so that its lines have the numbers that they have in the page. */
    public String padded(int offset, String text) {
        return "\n".repeat(Place.atOffset("", html, offset).line() - 1) + text;
    }

    /** A script's URL may leave the extension out, as an import may. */
    public static ResolveMessages.Question questionFor(String url, Path page, boolean isScript) {
        boolean isImport = isScript && FilePaths.extension(url).isEmpty();
        return new ResolveMessages.Question(
                url, ModuleId.of(page), isImport ? ResolveMessages.Kind.IMPORT : ResolveMessages.Kind.URL);
    }

    private void visit(Html.Tag tag, boolean isInert) {
        Html.Attribute href = tag.attributes().get("href");
        if (tag.isModuleScript()) {
            parts.add(new PagePart.ModuleScript(tag));
        } else if (tag.name().equals("link")
                && href != null
                && tag.value("rel").toLowerCase(Locale.ROOT).contains("stylesheet")) {
            boolean isConditional = isInert
                    || !tag.value("rel").equalsIgnoreCase("stylesheet")
                    || Stream.of("media", "disabled", "title", "id").anyMatch(tag::has);
            parts.add(new PagePart.SheetLink(tag, urlsIn(tag, href), isConditional));
        } else if (tag.name().equals("style")) {
            if (!contentOf(tag).isBlank() && tag.value("type").matches("|text/css")) {
                parts.add(new PagePart.InlineStyle(tag, contentOf(tag), tag.end(), tag.contentEnd(), false));
            }
        } else if (tag.name().equals("script") && !tag.has("src")) {
            visitClassicScript(tag);
        } else {
            visitAttributes(tag);
        }
    }

    private void visitClassicScript(Html.Tag tag) {
        if (tag.value("type").matches("|\\w+/(java|ecma)script")
                && contentOf(tag).contains("import(")) {
            CLASSIC_IMPORT
                    .matcher(html)
                    .region(tag.end(), tag.contentEnd())
                    .results()
                    .forEach(call -> parts.add(new PagePart.ClassicImport(tag, urlAt(call, 2))));
        }
    }

    private void visitAttributes(Html.Tag tag) {
        boolean namesMedia = tag.name().equals("meta")
                && Stream.of("property", "name")
                        .anyMatch(name -> NAMES_MEDIA.matcher(tag.value(name)).matches());
        List<String> names = namesMedia ? List.of("content") : URL_ATTRIBUTES.getOrDefault(tag.name(), List.of());
        for (Html.Attribute attribute : tag.attributes().values()) {
            String value = attribute.value();
            if (names.contains(attribute.name()) && !value.isEmpty()) {
                parts.add(urlsIn(tag, attribute));
            } else if (attribute.name().equals("style") && (value.contains("url(") || value.contains("image-set("))) {
                parts.add(new PagePart.InlineStyle(tag, value, attribute.start(), attribute.end(), true));
            }
        }
    }

    private static PagePart.UrlAttribute urlsIn(Html.Tag tag, Html.Attribute attribute) {
        String value = attribute.value();
        List<Reference> urls = attribute.name().endsWith("srcset")
                ? SOURCE_SET_URL
                        .matcher(value)
                        .results()
                        .map(url -> urlAt(url, 1))
                        .toList()
                : List.of(new Reference(Reference.Kind.URL, value, 0, value.length(), List.of()));
        return new PagePart.UrlAttribute(tag, attribute, urls, MAY_INLINE.contains(tag.name()));
    }

    private static Reference urlAt(MatchResult match, int group) {
        return new Reference(Reference.Kind.URL, match.group(group), match.start(group), match.end(group), List.of());
    }
}
