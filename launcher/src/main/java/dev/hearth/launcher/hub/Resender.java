package dev.hearth.launcher.hub;

import dev.hearth.protocol.bus.Courier;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Carries requests over the restart of a service. One that finds no service is sent again until there is one, and all
 * that are unanswered when a member leaves are sent again, as that member may have had them. The services keep no state
 * that a repeated request could harm.
 */
final class Resender implements Courier {
    private static final long PAUSE_MILLIS = 250;
    private static final int TRIES = 480;

    /** A cache that is away is a miss, and not worth waiting for. */
    private static final int TRIES_FOR_CACHE = 6;

    /** For the bus to forget the addresses of the member that left. */
    private static final long AFTER_LEAVING_MILLIS = 500;

    private final Vertx vertx;
    private final Terminal terminal;
    private final Set<Delivery<?>> unanswered = ConcurrentHashMap.newKeySet();

    Resender(Vertx vertx, Terminal terminal) {
        this.vertx = vertx;
        this.terminal = terminal;
    }

    @Override
    public <R> Future<R> deliver(String address, Supplier<Future<R>> attempt) {
        var delivery = new Delivery<>(address, attempt);
        unanswered.add(delivery);
        delivery.send();
        return delivery.reply.future().andThen(outcome -> unanswered.remove(delivery));
    }

    void resendUnanswered() {
        vertx.setTimer(AFTER_LEAVING_MILLIS, timer -> unanswered.forEach(Delivery::sendLater));
    }

    private final class Delivery<R> {
        private final Context context = vertx.getOrCreateContext();
        private final Promise<R> reply = Promise.promise();
        private final String address;
        private final Supplier<Future<R>> attempt;
        private int tries;

        Delivery(String address, Supplier<Future<R>> attempt) {
            this.address = address;
            this.attempt = attempt;
        }

        void sendLater() {
            context.runOnContext(unused -> send());
        }

        void send() {
            if (!reply.future().isComplete()) {
                attempt.get().onSuccess(reply::tryComplete).onFailure(this::retryOrFail);
            }
        }

        private void retryOrFail(Throwable failure) {
            boolean wasAnswered = failure instanceof DiagnosticException
                    || (failure instanceof ReplyException refusal
                            && refusal.failureType() == ReplyFailure.RECIPIENT_FAILURE);
            boolean isCache = address.startsWith("cache.") || address.startsWith("hub.");
            if (wasAnswered || ++tries >= (isCache ? TRIES_FOR_CACHE : TRIES)) {
                reply.tryFail(failure);
                return;
            }
            if (tries == TRIES / 10) {
                terminal.warnOnce("no service answers " + address + " yet. Fix: start it, with the same --workspace.");
            }
            vertx.setTimer(PAUSE_MILLIS, timer -> sendLater());
        }
    }
}
