package dev.hearth.gateway.hub;

import dev.hearth.gateway.api.Problem;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.CatalogJson;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.cache.HubMessages.NewToken;
import dev.hearth.protocol.cache.HubMessages.Revocation;
import dev.hearth.protocol.cache.HubMessages.Role;
import dev.hearth.protocol.cache.HubMessages.Token;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;

/** Lists, creates and revokes tokens. */
final class TokenHandlers {
    private static final int MAX_BODY_BYTES = 4096;

    private final Bus bus;

    TokenHandlers(Bus bus) {
        this.bus = bus;
    }

    void list(RoutingContext request) {
        bus.request(HubMessages.LIST_TOKENS, Nothing.NOTHING)
                .map(all -> all.tokens().stream().map(TokenHandlers::toJson).toList())
                .onSuccess(tokens -> request.json(JsonObject.of("tokens", new JsonArray(tokens))))
                .onFailure(request::fail);
    }

    void create(RoutingContext request) {
        Bodies.read(request.request(), MAX_BODY_BYTES)
                .map(TokenHandlers::parse)
                .compose(wanted -> bus.request(HubMessages.CREATE_TOKEN, wanted)
                        .map(secret -> JsonObject.of(
                                "name", wanted.name(), "role", wanted.role().label(), "token", secret.text())))
                .onSuccess(created -> {
                    request.response().setStatusCode(201);
                    request.json(created);
                })
                .onFailure(request::fail);
    }

    void revoke(RoutingContext request) {
        bus.request(HubMessages.REVOKE_TOKEN, new Revocation(request.pathParam("name")))
                .onSuccess(revoked -> request.response().setStatusCode(204).end())
                .onFailure(request::fail);
    }

    private static NewToken parse(Buffer body) {
        String fix = "send JSON such as {\"name\": \"ci\", \"role\": \"write\"}; the roles are read, write and admin.";
        try {
            if (Json.decodeValue(body) instanceof JsonObject json && json.getValue("name") instanceof String name) {
                Role role = Role.parse(String.valueOf(json.getValue("role")))
                        .orElseThrow(() -> new Problem(400, "the role is missing or unknown", fix));
                return new NewToken(name, role);
            }
            throw new Problem(400, "the name is missing", fix);
        } catch (DecodeException e) {
            throw new Problem(400, "the body is not JSON", fix);
        }
    }

    private static JsonObject toJson(Token token) {
        return JsonObject.of(
                "name", token.name(), "role", token.role().label(), "createdAt", CatalogJson.time(token.createdAt()));
    }
}
