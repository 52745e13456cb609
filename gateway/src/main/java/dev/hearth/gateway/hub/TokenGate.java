package dev.hearth.gateway.hub;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.api.Problem;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.cache.HubMessages.Role;
import dev.hearth.protocol.cache.HubMessages.Secret;
import dev.hearth.protocol.cache.HubMessages.Token;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Checks the bearer token of every request anew, so that a revocation holds at once. */
final class TokenGate {
    private static final String SCHEME = "Bearer ";
    private static final String CALLER = "hearth.caller";
    private static final long READY_WITHIN_SECONDS = 3;

    private final Bus bus;

    TokenGate(Bus bus) {
        this.bus = bus;
    }

    static Token caller(RoutingContext request) {
        return requireNonNull(request.get(CALLER));
    }

    Handler<RoutingContext> needs(Role role) {
        return request -> {
            String header = requireNonNullElse(request.request().getHeader(HttpHeaders.AUTHORIZATION), "");
            if (!header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
                throw unauthorized();
            }
            bus.request(
                            HubMessages.AUTHENTICATE,
                            new Secret(header.substring(SCHEME.length()).strip()))
                    .onFailure(request::fail)
                    .onSuccess(caller -> admit(request, caller.token(), role));
        };
    }

    /** Ready means that a token could be checked. */
    void ready(RoutingContext request) {
        bus.request(HubMessages.AUTHENTICATE, new Secret(""))
                .timeout(READY_WITHIN_SECONDS, TimeUnit.SECONDS)
                .onSuccess(nobody -> request.end("ready\n"))
                .onFailure(failure -> request.fail(new Problem(503, "no cache member answers", "start one.")));
    }

    private static void admit(RoutingContext request, @Nullable Token token, Role needed) {
        if (token == null) {
            request.fail(unauthorized());
            return;
        }
        request.response()
                .putHeader(HubMessages.ROLE_HEADER, token.role().label())
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        if (token.role().allows(needed)) {
            request.put(CALLER, token).next();
        } else {
            request.fail(new Problem(
                    403,
                    "this needs the " + needed.label() + " role, and the token has "
                            + token.role().label(),
                    "ask the hub's admin for another token."));
        }
    }

    private static Problem unauthorized() {
        return new Problem(401, "the token is missing, unknown or revoked", "send \"Authorization: Bearer TOKEN\".");
    }
}
