package dev.hearth.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;

/** The few shapes that a response takes. */
public final class Replies {
    public static final String SCRIPT = "text/javascript; charset=utf-8";
    public static final String STYLE = "text/css; charset=utf-8";
    public static final String PAGE = "text/html; charset=utf-8";
    public static final String JSON = "application/json";

    private Replies() {}

    /** The browser keeps it, and asks each time whether it still holds. */
    public static void revalidated(RoutingContext context, String type, String text) {
        byte[] body = text.getBytes(UTF_8);
        if (!answerIfUnchanged(context, "\"" + Fingerprint.hex(Fingerprint.of(body)) + "\"")) {
            context.response().putHeader(HttpHeaders.CONTENT_TYPE, type).end(Buffer.buffer(body));
        }
    }

    /** For a URL that holds a hash of what it gives. */
    public static void immutable(RoutingContext context, String type, Buffer body) {
        context.response()
                .putHeader(HttpHeaders.CONTENT_TYPE, type)
                .putHeader(HttpHeaders.CACHE_CONTROL, "max-age=31536000, immutable")
                .end(body);
    }

    /** Always plain text, so that nothing from the request can become markup. */
    public static void refuse(RoutingContext context, int status, String message) {
        if (!context.response().headWritten() && !context.response().closed()) {
            context.response()
                    .setStatusCode(status)
                    .putHeader(HttpHeaders.CONTENT_TYPE, "text/plain; charset=utf-8")
                    .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                    .putHeader("x-content-type-options", "nosniff")
                    .end(message + "\n");
        }
    }

    static boolean answerIfUnchanged(RoutingContext context, String etag) {
        HttpServerResponse response = context.response().putHeader(HttpHeaders.ETAG, etag);
        if (!response.headers().contains(HttpHeaders.CACHE_CONTROL)) {
            response.putHeader(HttpHeaders.CACHE_CONTROL, "no-cache");
        }
        String known = context.request().getHeader(HttpHeaders.IF_NONE_MATCH);
        if (known == null || !known.contains(etag)) {
            return false;
        }
        response.setStatusCode(304).end();
        return true;
    }
}
