package dev.hearth.protocol.bus;

import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** Typed forms of {@link Future#all}. */
public final class Futures {
    private Futures() {}

    public static <T, R> Future<List<R>> mapAll(Collection<T> items, Function<T, Future<R>> action) {
        List<Future<R>> futures = new ArrayList<>(items.size());
        for (T item : items) {
            futures.add(action.apply(item));
        }
        return Future.all(futures).map(done -> done.<R>list());
    }
}
