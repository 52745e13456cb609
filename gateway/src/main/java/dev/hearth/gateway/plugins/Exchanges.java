package dev.hearth.gateway.plugins;

import dev.hearth.gateway.graph.Services;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The requests that plugins' middleware is working on, by number. */
public final class Exchanges {
    static final String PASS_HEADER = "x-hearth-pass";

    private final Map<Integer, Exchange> open = new HashMap<>();
    private String pass = "";
    private int lastId;

    /** What the gateway and the engine know each other by, on the connections between them. */
    String pass() {
        // Secure random numbers take a cold JVM some time, and most servers never need one.
        if (pass.isEmpty()) {
            pass = UUID.randomUUID().toString();
        }
        return pass;
    }

    boolean isPass(@Nullable String given) {
        return !pass.isEmpty() && pass.equals(given);
    }

    Exchange open(RoutingContext context, Services services) {
        int id = ++lastId;
        var exchange = new Exchange(id, context, services, pass(), () -> open.remove(id));
        open.put(id, exchange);
        return exchange;
    }

    /** Answers a plugin's request for more of a body: empty at its end, and for a request that is over. */
    public Future<JsonObject> nextChunk(JsonObject request) {
        Exchange exchange = open.get(request.getInteger("exchange"));
        Future<Buffer> next = exchange == null ? Future.succeededFuture(Buffer.buffer()) : exchange.nextChunk();
        return next.map(chunk -> JsonObject.of("chunk", Base64.getEncoder().encodeToString(chunk.getBytes())));
    }
}
