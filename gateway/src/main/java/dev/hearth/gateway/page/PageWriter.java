package dev.hearth.gateway.page;

import dev.hearth.gateway.pack.PackRoutes;
import dev.hearth.linking.page.Html;
import dev.hearth.linking.page.PageEdits;
import dev.hearth.linking.page.PagePart;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ModuleId;
import io.vertx.core.Future;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Writes a page for the browser: Hearth's client first, and every URL of the project as the browser must ask for it.
 */
final class PageWriter {
    private final PageSite site;
    private final Page page;
    private final PageEdits edits;
    private final List<ModuleId> entries;

    /** The packs that get classic script tags, so that the browser can use the code that it compiled before. */
    private final List<String> taggedPacks;

    private PageWriter(PageSite site, Page page, List<ModuleId> entries, List<String> taggedPacks) {
        this.site = site;
        this.page = page;
        this.edits = new PageEdits(page.html());
        this.entries = entries;
        this.taggedPacks = taggedPacks;
    }

    /** The page tells the socket which update it was made after, so that it can be told what it has missed. */
    static Future<String> write(PageSite site, Page page, String position) {
        List<ModuleId> entries =
                Stream.concat(site.preamble().stream(), page.scripts().stream()).toList();
        // An async script could run before the deferred tags of its packs.
        boolean runsInOrder = page.parts().tags().stream().noneMatch(tag -> tag.isModuleScript() && tag.has("async"));
        Future<List<String>> packs = site.isPacked() && runsInOrder
                ? site.resumption().knownPacks(entries)
                : Future.succeededFuture(List.of());
        return packs.map(known -> new PageWriter(site, page, entries, known).write(position));
    }

    private String write(String position) {
        Map<Integer, ModuleId> modules = new HashMap<>();
        page.modules().forEach(use -> modules.put(use.tag().start(), use.id()));
        addClient(position);
        for (PagePart part : page.parts().parts()) {
            ModuleId id = modules.get(part.tag().start());
            if (id != null) {
                linkModule(part.tag(), id);
            } else {
                linkUrls(part);
            }
        }
        page.styles().forEach((style, css) -> edits.replace(style.start(), style.end(), style.written(css)));
        return edits.apply(site.settings().page().cspNonce());
    }

    /** Before the first module script, and so after any import map. */
    private void addClient(String position) {
        Optional<Html.Tag> first =
                page.parts().tags().stream().filter(Html.Tag::isModuleScript).findFirst();
        String nonce = first.map(tag -> tag.value("nonce"))
                .filter(value -> !value.isEmpty())
                .map(value -> " " + Html.attribute("nonce", value))
                .orElse("");
        String identity = " " + Html.attribute("data-hearth", position) + " "
                + Html.attribute("data-page", site.urls().ofAsset(ModuleId.of(page.file())));
        // The pack runtime imports the client, and loads while the server is still gathering the page's modules.
        String client = site.linker().client().url(site.isPacked() ? "packs.js" : "client.js");
        var scripts = new StringBuilder(script(client, nonce + identity));
        if (!site.isPacked()) {
            site.preamble().forEach(id -> scripts.append(script(site.urls().of(id), nonce)));
        }
        for (String pack : taggedPacks) {
            scripts.append("<script defer crossorigin " + Html.attribute("src", PackRoutes.packUrl(site.urls(), pack))
                    + nonce + "></script>");
        }
        edits.insert(first.map(Html.Tag::start).orElse(page.html().length()), scripts.toString());
    }

    private static String script(String url, String attributes) {
        return "<script type=\"module\" " + Html.attribute("src", url) + attributes + "></script>";
    }

    private void linkModule(Html.Tag tag, ModuleId id) {
        String url = site.urls().stamped(site.graph().node(id));
        if (tag.isModuleScript() && site.isPacked()) {
            url = PackRoutes.runUrl(site.urls(), entries, entries.indexOf(id), taggedPacks);
        }
        Html.Attribute attribute = tag.attributes().get(tag.isModuleScript() ? "src" : "href");
        if (attribute != null) {
            edits.set(attribute, url);
        } else {
            edits.add(tag, "src", url);
            edits.replace(tag.end(), tag.contentEnd(), "");
        }
    }

    private void linkUrls(PagePart part) {
        Html.Attribute src = part.tag().attributes().get("src");
        if (part instanceof PagePart.UrlAttribute attribute) {
            edits.relink(attribute, url -> fromRoot(url.specifier()));
        } else if (part instanceof PagePart.SheetLink link) {
            linkUrls(link.href());
        } else if (part instanceof PagePart.ClassicImport call) {
            edits.replace(
                    call.url().start(), call.url().end(), fromRoot(call.url().specifier()));
        } else if (part instanceof PagePart.ModuleScript && src != null) {
            edits.set(src, fromRoot(src.value()));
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
        return own.substring(0, own.lastIndexOf('/') + 1) + url.replaceFirst("^\\./", "");
    }
}
