package dev.hearth.gateway.page;

import dev.hearth.gateway.pack.PackRoutes;
import dev.hearth.gateway.page.HtmlTags.Attribute;
import dev.hearth.gateway.page.HtmlTags.Tag;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.sourcemap.Splice;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes a page for the browser: Hearth's client first, and every URL of the project as the browser must ask for it.
 */
final class PageWriter {
    private static final Map<String, List<String>> ASSET_ATTRIBUTES = Map.of(
            "img", List.of("src", "srcset"),
            "source", List.of("src", "srcset"),
            "video", List.of("src", "poster"),
            "audio", List.of("src"),
            "track", List.of("src"),
            "embed", List.of("src"),
            "script", List.of("src"),
            "link", List.of("href"),
            "use", List.of("href", "xlink:href"),
            "image", List.of("href", "xlink:href"));
    private static final Pattern SOURCE_SET_URL = Pattern.compile("(?<=^|,\\s?)[^\\s,]+");

    private final PageSite site;
    private final Page page;
    private final Splice splice;

    PageWriter(PageSite site, Page page) {
        this.site = site;
        this.page = page;
        this.splice = new Splice(page.html());
    }

    /** The page tells the socket which update it was made after, so that it can be told what it has missed. */
    String write(String position) {
        var modules = new IdentityHashMap<Tag, ModuleId>();
        page.modules().forEach(use -> modules.put(use.tag(), use.id()));
        addClient(position);
        for (Tag tag : page.tags()) {
            ModuleId id = modules.get(tag);
            if (id != null) {
                linkModule(tag, id);
            } else if (!tag.isIgnored()) {
                ASSET_ATTRIBUTES.getOrDefault(tag.name(), List.of()).stream()
                        .map(tag.attributes()::get)
                        .filter(Objects::nonNull)
                        .forEach(this::linkAsset);
            }
        }
        return splice.apply();
    }

    /** Before the first module script, and so after any import map. */
    private void addClient(String position) {
        Optional<Tag> first = page.tags().stream().filter(Tag::isModuleScript).findFirst();
        String nonce = first.map(tag -> tag.value("nonce"))
                .filter(value -> !value.isEmpty())
                .map(value -> " " + HtmlTags.attribute("nonce", value))
                .orElse("");
        String identity = " " + HtmlTags.attribute("data-hearth", position) + " "
                + HtmlTags.attribute("data-page", site.urls().ofAsset(ModuleId.of(page.file())));
        // The pack runtime imports the client, and loads while the server is still gathering the page's modules.
        String client = site.linker().client().url(site.isPacked() ? "packs.js" : "client.js");
        var scripts = new StringBuilder(script(client, nonce + identity));
        if (!site.isPacked()) {
            site.preamble().forEach(id -> scripts.append(script(site.urls().of(id), nonce)));
        }
        splice.insert(first.map(Tag::start).orElse(page.html().length()), scripts.toString());
    }

    private static String script(String url, String attributes) {
        return "<script type=\"module\" " + HtmlTags.attribute("src", url) + attributes + "></script>";
    }

    private void linkModule(Tag tag, ModuleId id) {
        String url = site.urls().stamped(site.graph().node(id));
        if (tag.isModuleScript() && site.isPacked()) {
            List<ModuleId> all = Stream.concat(site.preamble().stream(), page.scripts().stream())
                    .toList();
            url = PackRoutes.runUrl(site.urls(), all, all.indexOf(id));
        }
        Attribute attribute = tag.attributes().get(tag.isModuleScript() ? "src" : "href");
        if (attribute != null) {
            splice.replace(attribute.start(), attribute.end(), HtmlTags.attribute(attribute.name(), url));
        } else {
            splice.insert(tag.end() - 1, " " + HtmlTags.attribute("src", url)).replace(tag.end(), tag.contentEnd(), "");
        }
    }

    private void linkAsset(Attribute attribute) {
        String value = attribute.name().equals("srcset") && !attribute.value().contains("data:")
                ? SOURCE_SET_URL
                        .matcher(attribute.value())
                        .replaceAll(url -> Matcher.quoteReplacement(fromRoot(url.group())))
                : fromRoot(attribute.value());
        if (!value.equals(attribute.value())) {
            splice.replace(
                    attribute.start(), attribute.end(), HtmlTags.attribute(attribute.name(), value.replace('\n', ' ')));
        }
    }

    /** A relative URL would break on a client-side route, and a root one under a base. */
    private String fromRoot(String url) {
        if (!UrlPaths.isLocal(url) || url.startsWith("?")) {
            return url;
        }
        if (url.startsWith("/")) {
            return site.urls().withoutBase(url).isPresent() ? url : site.urls().under(url);
        }
        String own = site.urls().ofAsset(ModuleId.of(page.file()));
        return own.substring(0, own.lastIndexOf('/') + 1) + url;
    }
}
