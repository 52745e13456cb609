package dev.hearth.gateway.http;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.files.FilePaths;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;

/** Tells a request that a page may answer from one for a missing script or image, which must get a 404. */
public final class PageRequests {
    private PageRequests() {}

    /** Whether a browser is opening or reloading a page. */
    public static boolean isNavigation(RoutingContext context) {
        return requireNonNullElse(context.request().getHeader(HttpHeaders.ACCEPT), "")
                .startsWith("text/html");
    }

    public static boolean wantsPage(RoutingContext context, String path) {
        String accepted = requireNonNullElse(context.request().getHeader(HttpHeaders.ACCEPT), "*/*");
        return accepted.contains("text/html")
                || ((accepted.isEmpty() || accepted.contains("*/*"))
                        && FilePaths.extension(path).isEmpty());
    }
}
