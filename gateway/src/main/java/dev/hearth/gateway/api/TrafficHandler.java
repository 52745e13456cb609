package dev.hearth.gateway.api;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.vertx.core.Handler;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** The requests that this process has made on the bus, by address. */
final class TrafficHandler implements Handler<RoutingContext> {
    private final MeterRegistry registry;

    TrafficHandler(MeterRegistry registry) {
        this.registry = registry;
    }

    @Override
    public void handle(RoutingContext request) {
        Map<String, JsonObject> addresses = new TreeMap<>();
        for (Timer replies : registry.find(BusMeters.REPLY_TIME).timers()) {
            String address = requireNonNull(replies.getId().getTag(BusMeters.ADDRESS));
            var failures = registry.find(BusMeters.FAILURES)
                    .tag(BusMeters.ADDRESS, address)
                    .counter();
            Gauge pending = registry.find(BusMeters.PENDING)
                    .tag(BusMeters.ADDRESS, address)
                    .gauge();
            addresses.put(
                    address,
                    new JsonObject()
                            .put("address", address)
                            .put("messages", replies.count())
                            .put("replyMillis", replies.totalTime(TimeUnit.MILLISECONDS))
                            .put("failures", failures == null ? 0 : (long) failures.count())
                            .put("pending", pending == null ? 0 : (long) pending.value()));
        }
        request.json(JsonObject.of("addresses", new JsonArray(List.copyOf(addresses.values()))));
    }
}
