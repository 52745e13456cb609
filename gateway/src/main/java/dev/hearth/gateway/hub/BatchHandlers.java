package dev.hearth.gateway.hub;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.api.Problem;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.cache.HubMessages.Keys;
import dev.hearth.protocol.cache.HubMessages.Upload;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.util.List;

/** The routes that laptops use. */
final class BatchHandlers {
    private static final int KEYS_PER_READ = 256;

    /** A frame's length of zero. */
    private static final int END_MARK = 0;

    private final Bus bus;

    BatchHandlers(Bus bus) {
        this.bus = bus;
    }

    void fetch(RoutingContext request) {
        body(request)
                .compose(body -> bus.request(HubMessages.PLAN, body))
                .onFailure(request::fail)
                .onSuccess(plan -> {
                    request.response().setChunked(true).putHeader(HttpHeaders.CONTENT_TYPE, HubMessages.BATCH_TYPE);
                    stream(request, plan.keys(), Future.succeededFuture());
                });
    }

    void upload(RoutingContext request) {
        body(request)
                .compose(body -> bus.request(
                        HubMessages.WRITE, new Upload(TokenGate.caller(request).name(), body)))
                .onFailure(request::fail)
                .onSuccess(written -> request.response().setStatusCode(204).end());
    }

    void report(RoutingContext request) {
        body(request)
                .compose(body -> bus.request(HubMessages.REPORT, body))
                .onFailure(request::fail)
                .onSuccess(lacking -> request.response()
                        .putHeader(HttpHeaders.CONTENT_TYPE, HubMessages.BATCH_TYPE)
                        .end(Buffer.buffer(lacking.array())));
    }

    /** Reads one part while the one before is being sent, and no further ahead: a slow laptop holds little memory. */
    private void stream(RoutingContext request, List<Digest> keys, Future<Void> earlierSent) {
        if (keys.isEmpty()) {
            request.response().end(Buffer.buffer().appendInt(END_MARK));
            return;
        }
        int count = Math.min(keys.size(), KEYS_PER_READ);
        bus.request(HubMessages.READ, new Keys(keys.subList(0, count)))
                .compose(earlierSent::map)
                .onFailure(request::fail)
                .onSuccess(frames -> stream(
                        request,
                        keys.subList(count, keys.size()),
                        request.response().write(Buffer.buffer(frames.array()))));
    }

    private static Future<Bytes> body(RoutingContext request) {
        String type = requireNonNullElse(request.request().getHeader(HttpHeaders.CONTENT_TYPE), "");
        return Bodies.read(request.request(), HubMessages.MAX_BATCH_BYTES).map(body -> {
            if (!type.equals(HubMessages.BATCH_TYPE)) {
                throw new Problem(
                        415, "a batch must be " + HubMessages.BATCH_TYPE, "run the same version of Hearth as the hub.");
            }
            return Bytes.wrap(body.getBytes());
        });
    }
}
