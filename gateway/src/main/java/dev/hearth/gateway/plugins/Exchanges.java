package dev.hearth.gateway.plugins;

import dev.hearth.gateway.graph.Services;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import java.util.HashMap;
import java.util.Map;

/** The requests that plugins' middleware is working on, by number. */
public final class Exchanges {
    private final Map<Integer, Exchange> open = new HashMap<>();
    private int lastId;

    Exchange open(RoutingContext context, Services services) {
        int id = ++lastId;
        var exchange = new Exchange(id, context, services, () -> open.remove(id));
        open.put(id, exchange);
        return exchange;
    }

    /** Empty at the end of the body, and for a request that is over. */
    Future<Buffer> nextChunk(int id) {
        Exchange exchange = open.get(id);
        return exchange == null ? Future.succeededFuture(Buffer.buffer()) : exchange.nextChunk();
    }
}
