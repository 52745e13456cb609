package dev.hearth.gateway.http;

import dev.hearth.protocol.diagnostic.Terminal;
import io.vertx.core.Handler;
import io.vertx.ext.web.RoutingContext;
import java.util.Locale;

/** Under {@code --debug}, prints each request with its status, its time and what its URL was resolved to. */
public final class RequestLog implements Handler<RoutingContext> {
    private static final String SUBJECT = "request-log";

    private final Terminal terminal;

    public RequestLog(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Says which file or module answers the request. */
    public static void answeredBy(RoutingContext context, Object subject) {
        context.put(SUBJECT, subject);
    }

    @Override
    public void handle(RoutingContext context) {
        // Middleware that changes the URL starts the routes over, and the request is still one.
        if (terminal.isDebugging() && context.get(SUBJECT) == null) {
            answeredBy(context, "");
            String request =
                    context.request().method() + " " + context.request().uri();
            long started = System.nanoTime();
            context.addEndHandler(ended -> {
                String subject = String.valueOf(context.<Object>get(SUBJECT));
                terminal.debug(String.format(
                        Locale.ROOT,
                        "%s%s: %d in %.1f ms",
                        request,
                        subject.isEmpty() ? "" : " → " + subject.replace("\0", ""),
                        context.response().getStatusCode(),
                        (System.nanoTime() - started) / 1e6));
            });
        }
        context.next();
    }
}
