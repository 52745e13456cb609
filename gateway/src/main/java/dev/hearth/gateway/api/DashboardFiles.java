package dev.hearth.gateway.api;

import dev.hearth.protocol.files.FilePaths;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

/** The dashboard's own files and the OpenAPI document. They hold no data, so they need no token. */
final class DashboardFiles {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final String POLICY = "default-src 'self'; base-uri 'none'; frame-ancestors 'none'";
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html",
            "css", "text/css",
            "js", "text/javascript",
            "json", "application/json",
            "svg", "image/svg+xml");

    void send(RoutingContext request, String name) {
        String type = TYPES.get(FilePaths.extension(name));
        if (type == null || !name.matches("[\\w-]+(\\.\\w+)+")) {
            request.response().setStatusCode(404).end();
            return;
        }
        request.vertx()
                .executeBlocking(() -> read(name), false)
                .onFailure(request::fail)
                .onSuccess(body -> request.response()
                        .setStatusCode(body.length() == 0 ? 404 : 200)
                        .putHeader(HttpHeaders.CONTENT_TYPE, type + "; charset=utf-8")
                        .putHeader(HttpHeaders.CACHE_CONTROL, "no-cache")
                        .putHeader("content-security-policy", POLICY)
                        .putHeader("x-content-type-options", "nosniff")
                        .end(body));
    }

    private static Buffer read(String name) throws IOException {
        String resource =
                name.startsWith("uPlot.") ? UPLOT + name : name.equals("openapi.json") ? name : "dashboard/" + name;
        try (InputStream in = DashboardFiles.class.getResourceAsStream(resource)) {
            return in == null ? Buffer.buffer() : Buffer.buffer(in.readAllBytes());
        }
    }
}
