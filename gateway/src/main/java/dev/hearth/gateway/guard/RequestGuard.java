package dev.hearth.gateway.guard;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.http.Replies;
import dev.hearth.protocol.settings.ServerSettings;
import io.vertx.core.Handler;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import io.vertx.ext.web.RoutingContext;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps other sites out. A foreign {@code Host} is how DNS rebinding arrives; a socket, a write and a classic
 * script are
 * the requests that a browser makes for any site without asking CORS first.
 */
public final class RequestGuard implements Handler<RoutingContext> {
    private static final Pattern LOCAL_ORIGIN =
            Pattern.compile("https?://(?:(?:[^:/]+\\.)?localhost|127\\.0\\.0\\.1|\\[::1])(?::\\d+)?");
    private static final Pattern IP_ADDRESS = Pattern.compile("\\d+\\.\\d+\\.\\d+\\.\\d+|\\[[0-9a-f:.]+]");

    private final Supplier<ServerSettings> settings;

    public RequestGuard(Supplier<ServerSettings> settings) {
        this.settings = settings;
    }

    @Override
    public void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        HostAndPort authority = request.authority();
        String host = authority == null ? "" : authority.host().toLowerCase(Locale.ROOT);
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        boolean isTrusted = origin == null || isOwn(origin, authority) || mayRead(origin);
        if (!isAllowedHost(host)) {
            Replies.refuse(
                    context,
                    403,
                    "Hearth does not answer to the host \"" + host + "\". " + "If it is yours, start with --allow-host "
                            + host + ", or list it in server.allowedHosts.");
        } else if (!isTrusted && isWriteOrSocket(request)) {
            Replies.refuse(context, 403, "Pages from " + origin + " may not use this server. See server.cors.");
        } else if (isCrossSiteClassicScript(request)) {
            Replies.refuse(context, 403, "Another site may not load this as a classic script. Use type=\"module\".");
        } else {
            settings.get().headers().forEach(context.response()::putHeader);
            context.response().putHeader(HttpHeaders.VARY, "Origin");
            if (origin != null && isTrusted) {
                context.response().putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            }
            answerPreflightOrGoOn(context);
        }
    }

    private static void answerPreflightOrGoOn(RoutingContext context) {
        MultiMap headers = context.request().headers();
        String method = headers.get(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD);
        if (method == null || !context.request().method().equals(HttpMethod.OPTIONS)) {
            context.next();
            return;
        }
        context.response()
                .putHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, method)
                .putHeader(
                        HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS,
                        requireNonNullElse(headers.get(HttpHeaders.ACCESS_CONTROL_REQUEST_HEADERS), ""))
                .setStatusCode(204)
                .end();
    }

    private boolean isAllowedHost(String host) {
        if (host.equals("localhost")
                || host.endsWith(".localhost")
                || IP_ADDRESS.matcher(host).matches()) {
            return true;
        }
        return host.equalsIgnoreCase(settings.get().host())
                || settings.get().allowedHosts().stream()
                        .map(allowed -> allowed.toLowerCase(Locale.ROOT))
                        .anyMatch(allowed -> allowed.equals("*")
                                || allowed.equals(host)
                                || (allowed.startsWith(".") && ("." + host).endsWith(allowed)));
    }

    private static boolean isOwn(String origin, @Nullable HostAndPort authority) {
        if (authority == null) {
            return false;
        }
        String own = authority.host() + (authority.port() > 0 ? ":" + authority.port() : "");
        return origin.equalsIgnoreCase("http://" + own) || origin.equalsIgnoreCase("https://" + own);
    }

    private boolean mayRead(String origin) {
        return LOCAL_ORIGIN.matcher(origin).matches()
                || settings.get().corsOrigins().stream()
                        .anyMatch(pattern -> pattern.compile().matcher(origin).find());
    }

    private static boolean isWriteOrSocket(HttpServerRequest request) {
        boolean isRead =
                request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD);
        return !isRead || request.headers().contains(HttpHeaders.UPGRADE);
    }

    private static boolean isCrossSiteClassicScript(HttpServerRequest request) {
        return "cross-site".equals(request.getHeader("sec-fetch-site"))
                && "no-cors".equals(request.getHeader("sec-fetch-mode"))
                && "script".equals(request.getHeader("sec-fetch-dest"));
    }
}
