package dev.hearth.protocol.bus;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.eventbus.Message;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The event bus of one workspace, typed. Addresses are prefixed with the workspace's name, so that workspaces on one
 * cluster never answer each other. Handlers and replies run on the context of the verticle that asked for them.
 */
public final class Bus {
    /** A first compile of a large project can keep one batch waiting for minutes. */
    private static final long REPLY_TIMEOUT_MS = 300_000;

    private final EventBus eventBus;
    private final String prefix;
    private final Courier courier;
    private final DeliveryOptions delivery =
            new DeliveryOptions().setCodecName(BusCodec.NAME).setSendTimeout(REPLY_TIMEOUT_MS);

    private Bus(EventBus eventBus, String prefix, Courier courier) {
        this.eventBus = eventBus;
        this.prefix = prefix;
        this.courier = courier;
    }

    /** Call once for each Vert.x instance; {@link #forWorkspace} gives further views of it. */
    public static Bus open(Vertx vertx) {
        vertx.eventBus().registerCodec(new BusCodec());
        return new Bus(vertx.eventBus(), "hearth.", Courier.DIRECT);
    }

    public Bus forWorkspace(String workspace) {
        return new Bus(eventBus, "hearth." + workspace + ".", courier);
    }

    /** A view whose requests go through one more courier, outside those that it has. */
    public Bus through(Courier outer) {
        return new Bus(eventBus, prefix, new Courier() {
            @Override
            public <R> Future<R> deliver(String address, Supplier<Future<R>> attempt) {
                return outer.deliver(address, () -> courier.deliver(address, attempt));
            }
        });
    }

    /** Fails with a {@link DiagnosticException} if the service did, and otherwise with a {@link ReplyException}. */
    public <Q, R> Future<R> request(Address<Q, R> address, Q request) {
        return courier.deliver(address.name(), () -> send(address, request));
    }

    private <Q, R> Future<R> send(Address<Q, R> address, Q request) {
        return eventBus.request(prefix + address.name(), request, delivery).map(reply -> {
            if (reply.body() instanceof Diagnostic diagnostic) {
                throw new DiagnosticException(diagnostic);
            }
            return address.replyType().cast(reply.body());
        });
    }

    public <Q, R> Future<Void> serve(Address<Q, R> address, Function<Q, Future<R>> service) {
        return eventBus.consumer(
                        prefix + address.name(),
                        message -> Future.succeededFuture(message.body())
                                .compose(body ->
                                        service.apply(address.requestType().cast(body)))
                                .onSuccess(reply -> message.reply(reply, delivery))
                                .onFailure(failure -> refuse(message, failure)))
                .completion();
    }

    public <M> void publish(Topic<M> topic, M message) {
        eventBus.publish(prefix + topic.name(), message, delivery);
    }

    public <M> Future<Void> subscribe(Topic<M> topic, Consumer<M> subscriber) {
        return eventBus.consumer(
                        prefix + topic.name(),
                        message -> subscriber.accept(topic.type().cast(message.body())))
                .completion();
    }

    private void refuse(Message<Object> message, Throwable failure) {
        if (failure instanceof DiagnosticException known) {
            message.reply(known.diagnostic(), delivery);
        } else {
            message.fail(500, Diagnostic.describe(failure));
        }
    }
}
