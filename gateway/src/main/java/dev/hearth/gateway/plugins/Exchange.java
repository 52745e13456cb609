package dev.hearth.gateway.plugins;

import dev.hearth.gateway.graph.Services;
import dev.hearth.protocol.plugin.ScriptMessages.Entry;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.Base64;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** One request in the hands of plugins' middleware. Each body moves only as fast as its reader takes it. */
final class Exchange {
    private static final Set<String> OWN_HEADERS = Set.of("connection", "keep-alive", "transfer-encoding");

    private final int id;
    private final RoutingContext context;
    private final Services services;
    private final String pass;
    private final Runnable forget;
    private Promise<Buffer> wantedChunk = Promise.promise();
    private boolean bodyHasEnded;
    private boolean isOver;

    Exchange(int id, RoutingContext context, Services services, String pass, Runnable forget) {
        this.pass = pass;
        this.id = id;
        this.context = context;
        this.services = services;
        this.forget = forget;
    }

    static void setHeaders(HttpServerResponse response, JsonArray pairs) {
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < pairs.size(); i++) {
            String name = pairs.getJsonArray(i).getString(0);
            if (seen.add(name)) {
                response.headers().remove(name);
            }
            if (!OWN_HEADERS.contains(name)) {
                response.headers().add(name, pairs.getJsonArray(i).getString(1));
            }
        }
    }

    /** Gives the request as the middleware left it, unless the middleware has answered. */
    Future<Optional<JsonObject>> run(boolean early) {
        HttpServerRequest request = context.request();
        bodyHasEnded = request.isEnded();
        if (!bodyHasEnded) {
            request.pause().handler(chunk -> wantedChunk.tryComplete(chunk)).endHandler(end -> endBody());
        }
        context.addEndHandler(ended -> finish());
        return call(Entry.BEGIN_REQUEST, headOf(request).put("early", early).put("pass", pass))
                .compose(first -> {
                    if (first.getBoolean("passed")) {
                        isOver = true;
                        return Future.succeededFuture(Optional.of(first));
                    }
                    HttpServerResponse response = context.response().setStatusCode(first.getInteger("status"));
                    setHeaders(response, first.getJsonArray("headers"));
                    relay(first);
                    return Future.succeededFuture(Optional.empty());
                });
    }

    Future<Buffer> nextChunk() {
        if (bodyHasEnded) {
            return Future.succeededFuture(Buffer.buffer());
        }
        wantedChunk = Promise.promise();
        Future<Buffer> chunk = wantedChunk.future();
        context.request().fetch(1);
        return chunk;
    }

    static JsonObject headOf(HttpServerRequest request) {
        var headers = new JsonObject();
        for (String name : request.headers().names()) {
            headers.put(
                    name.toLowerCase(Locale.ROOT),
                    String.join(
                            name.equalsIgnoreCase("cookie") ? "; " : ", ",
                            request.headers().getAll(name)));
        }
        if (!headers.containsKey("host") && request.authority() != null) {
            headers.put("host", request.authority().toString());
        }
        return new JsonObject()
                .put("method", request.method().name())
                .put("url", request.uri())
                .put("headers", headers)
                .put("remoteAddress", request.remoteAddress().hostAddress())
                .put("localAddress", request.localAddress().hostAddress())
                .put("localPort", request.localAddress().port())
                .put("secure", request.isSSL());
    }

    private void relay(JsonObject part) {
        HttpServerResponse response = context.response();
        Buffer chunk = Buffer.buffer(Base64.getDecoder().decode(part.getString("chunk", "")));
        if (isOver || response.closed()) {
            return;
        }
        if (part.getBoolean("last", true)) {
            isOver = true;
            response.end(chunk);
            return;
        }
        if (!response.headWritten() && !response.headers().contains(HttpHeaders.CONTENT_LENGTH)) {
            response.setChunked(true);
        }
        response.write(chunk)
                .compose(written -> call(Entry.READ_RESPONSE, new JsonObject()))
                .onSuccess(this::relay)
                .onFailure(failure -> response.reset());
    }

    private void endBody() {
        bodyHasEnded = true;
        wantedChunk.tryComplete(Buffer.buffer());
    }

    private void finish() {
        forget.run();
        endBody();
        // What nobody has read must still be taken off the connection.
        if (!context.request().isEnded()) {
            context.request().resume();
        }
        if (!isOver) {
            isOver = true;
            call(Entry.CLOSE_REQUEST, new JsonObject());
        }
    }

    private Future<JsonObject> call(Entry entry, JsonObject arguments) {
        return services.callPlugins(entry, context.request().path(), arguments.put("id", id));
    }
}
