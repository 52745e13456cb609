package dev.hearth.gateway.api;

import dev.hearth.protocol.cache.HubMessages.Refusal;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import org.jspecify.annotations.Nullable;

/** A failed REST request, answered as {@code application/problem+json} with the cause and the fix. */
public final class Problem extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** How long a refused client may go on sending. Closing at once could cost it the answer. */
    private static final long DRAIN_MILLIS = 2000;

    private final int status;
    private final String fix;

    public Problem(int status, String detail, String fix) {
        super(detail, null, false, false);
        this.status = status;
        this.fix = fix;
    }

    /** The failure handler of REST routes. */
    public static void send(RoutingContext request) {
        HttpServerResponse response = request.response();
        if (response.headWritten() || response.closed()) {
            request.request().connection().close();
            return;
        }
        Problem problem = from(request.failure(), request.statusCode());
        if (problem.status == 401) {
            response.putHeader("www-authenticate", "Bearer realm=\"hearth\"");
        }
        var body = new JsonObject()
                .put("title", HttpResponseStatus.valueOf(problem.status).reasonPhrase())
                .put("status", problem.status)
                .put("detail", problem.getMessage())
                .put("fix", problem.fix);
        response.setStatusCode(problem.status)
                .putHeader(HttpHeaders.CONTENT_TYPE, "application/problem+json")
                .end(body.toBuffer());
        drain(request);
    }

    private static void drain(RoutingContext request) {
        HttpServerRequest raw = request.request();
        if (!raw.isEnded()) {
            raw.handler(unread -> {}).resume();
            request.vertx().setTimer(DRAIN_MILLIS, timer -> {
                if (!raw.isEnded()) {
                    raw.connection().close();
                }
            });
        }
    }

    private static Problem from(@Nullable Throwable failure, int status) {
        if (failure instanceof Problem known) {
            return known;
        }
        if (failure instanceof DiagnosticException known) {
            Diagnostic diagnostic = known.diagnostic();
            int code = Refusal.of(diagnostic).map(Problem::statusOf).orElse(500);
            return new Problem(code, diagnostic.problem(), diagnostic.fix());
        }
        if (failure instanceof ReplyException reply && reply.failureType() != ReplyFailure.RECIPIENT_FAILURE) {
            return new Problem(503, "a service is not running: " + reply.getMessage(), "try again in a moment.");
        }
        if (failure == null || (status >= 400 && status < 500)) {
            return new Problem(Math.max(status, 400), "the request was refused", "check its URL and headers.");
        }
        return new Problem(500, Diagnostic.describe(failure), "if this comes back, report it as a bug in Hearth.");
    }

    private static int statusOf(Refusal refusal) {
        return switch (refusal) {
            case MALFORMED -> 400;
            case NOT_FOUND -> 404;
            case CONFLICT -> 409;
            case TOO_LARGE -> 413;
        };
    }
}
