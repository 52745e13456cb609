package dev.hearth.protocol.bus;

import io.vertx.core.Future;
import java.util.function.Supplier;

/** Stands between a request and the event bus, to measure it or to send it again. */
public interface Courier {
    Courier DIRECT = new Courier() {
        @Override
        public <R> Future<R> deliver(String address, Supplier<Future<R>> attempt) {
            return attempt.get();
        }
    };

    /**
     * @param address without the workspace's prefix
     * @param attempt sends the request once more each time that it is called
     */
    <R> Future<R> deliver(String address, Supplier<Future<R>> attempt);
}
