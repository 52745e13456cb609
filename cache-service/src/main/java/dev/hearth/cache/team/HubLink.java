package dev.hearth.cache.team;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.cache.wire.FetchRequest;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.diagnostic.Terminal;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The circuit breaker, which also takes the blocking requests off the event loop. After a failure nothing waits for the
 * hub: a probe in the background finds out when it is back. Only its context may call it.
 */
final class HubLink {
    private static final long LONGEST_RETRY_MILLIS = 30_000;
    private static final long FIRST_RETRY_MILLIS = 1000;

    private final Context context;
    private final HubConnection connection;
    private final HubClient client;
    private final Terminal terminal;
    private final ExecutorService threads = Executors.newCachedThreadPool(HubLink::daemon);
    private Runnable whenBack = () -> {};
    private @Nullable HubException outage;
    private boolean warned;
    private long retryMillis = FIRST_RETRY_MILLIS;

    HubLink(Context context, HubConnection connection, Terminal terminal) {
        this.context = context;
        this.connection = connection;
        this.client = new HubClient(connection);
        this.terminal = terminal;
    }

    void whenBack(Runnable action) {
        whenBack = action;
    }

    boolean isUp() {
        return outage == null && !threads.isShutdown();
    }

    boolean mayWrite() {
        return connection.role() != HubMessages.Role.READ;
    }

    String describe() {
        return connection.name() + (outage == null ? "" : " " + outage.getMessage());
    }

    Future<Void> run(Consumer<HubClient> request) {
        return call(hub -> {
                    request.accept(hub);
                    return Nothing.NOTHING;
                })
                .mapEmpty();
    }

    <T> Future<T> call(Function<HubClient, T> request) {
        if (!isUp()) {
            return Future.failedFuture(requireNonNullElse(outage, HubException.slow()));
        }
        return offLoop(request).onFailure(failure -> {
            // That a laptop may only read is the advised way to run, and no outage.
            if (mayWrite() || !HubException.from(failure).isForbidden()) {
                trip(HubException.from(failure));
            }
        });
    }

    void trip(HubException cause) {
        if (!isUp()) {
            return;
        }
        outage = cause;
        if (!warned) {
            terminal.warn("the team hub at " + connection.name() + " " + cause.getMessage()
                    + ", so Hearth compiles alone until that changes.\nFix: " + cause.fix());
        }
        warned = true;
        probeLater();
    }

    void close() {
        threads.shutdown();
    }

    private void probeLater() {
        context.owner().setTimer(retryMillis, timer -> {
            if (!threads.isShutdown()) {
                offLoop(hub -> {
                            hub.fetch(FetchRequest.ofKeys(List.of()), none -> {});
                            return Nothing.NOTHING;
                        })
                        .timeout(FIRST_RETRY_MILLIS, TimeUnit.MILLISECONDS)
                        .onFailure(failure -> probeLater())
                        .onSuccess(answered -> recover());
            }
        });
        retryMillis = Math.min(LONGEST_RETRY_MILLIS, retryMillis * 2);
    }

    private void recover() {
        outage = null;
        whenBack.run();
        // A hub that answers probes and fails at real work gets one warning, and ever rarer chances.
        context.owner().setTimer(FIRST_RETRY_MILLIS * 3, timer -> {
            if (isUp() && warned) {
                terminal.info("The team hub at " + connection.name() + " is back.");
                warned = retryMillis == LONGEST_RETRY_MILLIS;
            }
        });
    }

    private <T> Future<T> offLoop(Function<HubClient, T> request) {
        return Future.fromCompletionStage(CompletableFuture.supplyAsync(() -> request.apply(client), threads), context);
    }

    private static Thread daemon(Runnable task) {
        var thread = new Thread(task, "hearth-team");
        thread.setDaemon(true);
        return thread;
    }
}
