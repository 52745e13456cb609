package dev.hearth.cache.hub;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Runs Hazelcast's blocking calls on a few threads, whose number also bounds the batches in memory at once. */
final class Blocking {
    private static final int THREADS = Math.max(4, Runtime.getRuntime().availableProcessors());

    private final WorkerExecutor workers;

    Blocking(Vertx vertx) {
        workers = vertx.createSharedWorkerExecutor("hearth-hub", THREADS, 10, TimeUnit.MINUTES);
    }

    <T> Future<T> call(Callable<T> work) {
        return workers.executeBlocking(work, false);
    }

    Future<Nothing> run(Runnable work) {
        return call(() -> {
            work.run();
            return Nothing.NOTHING;
        });
    }

    <Q, R> Future<Void> serve(Bus bus, Address<Q, R> address, Function<Q, R> service) {
        return bus.serve(address, request -> call(() -> service.apply(request)));
    }
}
