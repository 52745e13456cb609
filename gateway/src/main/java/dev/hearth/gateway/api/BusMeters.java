package dev.hearth.gateway.api;

import dev.hearth.protocol.bus.Courier;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.vertx.core.Future;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Reply time, failures and requests awaiting a reply, by address. Vert.x itself counts only the messages. */
public final class BusMeters implements Courier {
    static final String REPLY_TIME = "hearth.bus.reply";
    static final String FAILURES = "hearth.bus.failures";
    static final String PENDING = "hearth.bus.pending";
    static final String ADDRESS = "address";

    private final MeterRegistry registry;
    private final Map<String, Meters> byAddress = new ConcurrentHashMap<>();

    private record Meters(Timer replies, Counter failures, AtomicInteger pending) {}

    public BusMeters(MeterRegistry registry) {
        this.registry = registry;
    }

    @Override
    public <R> Future<R> deliver(String address, Supplier<Future<R>> attempt) {
        long startNanos = System.nanoTime();
        Future<R> reply = attempt.get();
        Meters meters = byAddress.computeIfAbsent(address, this::register);
        meters.pending().incrementAndGet();
        return reply.andThen(outcome -> {
            meters.pending().decrementAndGet();
            meters.replies().record(System.nanoTime() - startNanos, TimeUnit.NANOSECONDS);
            if (outcome.failed()) {
                meters.failures().increment();
            }
        });
    }

    private Meters register(String address) {
        Tags tags = Tags.of(ADDRESS, address);
        var pending = new AtomicInteger();
        registry.gauge(PENDING, tags, pending);
        return new Meters(registry.timer(REPLY_TIME, tags), registry.counter(FAILURES, tags), pending);
    }
}
