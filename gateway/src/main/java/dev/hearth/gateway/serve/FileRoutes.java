package dev.hearth.gateway.serve;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.hot.Tabs;
import dev.hearth.gateway.http.PageRequests;
import dev.hearth.gateway.http.Replies;
import dev.hearth.gateway.http.RequestLog;
import dev.hearth.gateway.http.StaticFile;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.gateway.site.Locator;
import dev.hearth.gateway.site.Site;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Whatever a path of the project names: a page, a module, a stylesheet or a file as it is. */
final class FileRoutes {
    private static final String GONE = "<!doctype html><p>This page's file is gone. It will show when it is back.</p>";

    private final Site site;
    private final Tabs tabs;

    FileRoutes(Site site, Tabs tabs) {
        this.site = site;
        this.tabs = tabs;
    }

    /** Empty if nothing is at the path. */
    Optional<Future<?>> serve(RoutingContext context, String path) {
        String query = requireNonNullElse(context.request().query(), "");
        Locator.Location location = site.locator().locate(path, query);
        if (location instanceof Locator.Forbidden) {
            Replies.refuse(context, 403, "This file is private, or outside the project. See server.fs.allow.");
            return Optional.of(Future.succeededFuture());
        }
        if (location instanceof Locator.PublicFile file) {
            return Optional.of(asItIs(context, file.file()));
        }
        if (location instanceof Locator.Source source) {
            return Optional.of(serveSource(context, source.id(), query));
        }
        return "script".equals(context.request().getHeader("sec-fetch-dest"))
                ? site.locator().withExtension(path, query).map(id -> new ModuleRoutes(site).forwardTo(context, id))
                : Optional.empty();
    }

    /** A folder's index, a page without its extension, the page for client-side routes, and last a redirect. */
    Optional<Future<?>> servePageFor(RoutingContext context, String path) {
        if (!PageRequests.wantsPage(context, path)) {
            return Optional.empty();
        }
        String fallback = site.settings().page().fallback();
        String own = path.endsWith("/") ? path + "index.html" : path + ".html";
        return serve(context, own)
                .or(() -> fallback == null ? Optional.empty() : serve(context, "/" + fallback))
                .or(() -> redirectToFolder(context, path))
                .or(() -> standInFor(context, List.of(path, own, "/" + requireNonNullElse(fallback, ""))));
    }

    /** A branch switch can take a page away for a moment. A plain 404 has no socket, and would never see it return. */
    private Optional<Future<?>> standInFor(RoutingContext context, List<String> paths) {
        return paths.stream()
                .flatMap(path -> site.pages().openedAt(path).stream())
                .findFirst()
                .map(file -> site.pages()
                        .render(file, GONE, tabs.position())
                        .onSuccess(html -> context.response()
                                .setStatusCode(404)
                                .putHeader(HttpHeaders.CONTENT_TYPE, Replies.PAGE)
                                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                                .end(html)));
    }

    private Optional<Future<?>> redirectToFolder(RoutingContext context, String path) {
        if (path.endsWith("/")
                || path.startsWith("//")
                || !(site.locator().locate(path + "/index.html", "") instanceof Locator.Source)) {
            return Optional.empty();
        }
        String query = context.request().query();
        return Optional.of(
                context.redirect(site.urls().under(UrlPaths.encode(path)) + "/" + (query == null ? "" : "?" + query)));
    }

    private Future<?> serveSource(RoutingContext context, ModuleId id, String rawQuery) {
        var modules = new ModuleRoutes(site);
        String destination = requireNonNullElse(context.request().getHeader("sec-fetch-dest"), "");
        boolean isClassicScript = destination.equals("script")
                && "no-cors".equals(context.request().getHeader("sec-fetch-mode"));
        if (isClassicScript && id.extension().equals("js") && id.isFile() && !id.has("worker_file")) {
            return asItIs(context, id.file());
        }
        // WMR's `url:` prefix asks for a file's own bytes in this way.
        if (id.isFile() && rawQuery.matches("asset(&t=\\d+)?")) {
            return asItIs(context, id.file());
        }
        if (id.isFile() && ModuleUrls.hasFacade(id) && !Locator.isImport(rawQuery)) {
            return modules.forwardTo(context, id);
        }
        boolean isKnownModule = !id.isFile()
                || id.has("html-proxy")
                || (!id.file().toFile().exists() && site.graph().find(id).isPresent());
        if (isKnownModule || Locator.isImport(rawQuery) || FileKinds.isCode(id.extension())) {
            return modules.module(context, id);
        }
        if (FileKinds.STYLES.contains(id.extension())) {
            return modules.module(
                    context, destination.equals("script") || id.has("direct") ? id : id.withQuery("direct"));
        }
        if (id.extension().equals("html") || id.extension().equals("htm")) {
            RequestLog.answeredBy(context, id);
            return site.pages()
                    .render(id.file(), tabs.position())
                    .onSuccess(html -> Replies.revalidated(context, Replies.PAGE, html));
        }
        return asItIs(context, id.file());
    }

    private Future<?> asItIs(RoutingContext context, Path file) {
        RequestLog.answeredBy(context, file);
        site.servedFiles().add(file);
        site.watches().add(file, System.currentTimeMillis());
        StaticFile.send(context, file);
        return Future.succeededFuture();
    }
}
