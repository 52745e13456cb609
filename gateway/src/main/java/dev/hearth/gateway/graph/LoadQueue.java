package dev.hearth.gateway.graph;

import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Compiles and resolves modules in chunks, a few at a time: enough to keep both cores busy, while the first chunk's
 * imports are already being followed and memory stays flat however large the project is.
 */
final class LoadQueue {
    private static final int CHUNK = 96;
    private static final int CHUNKS_IN_FLIGHT = 3;

    private final Context context;
    private final Services services;
    private final BiConsumer<ModuleNode, ResolvedModule> apply;
    private final Deque<Request> waiting = new ArrayDeque<>();
    private final List<Promise<Void>> waitingForIdle = new ArrayList<>();
    private int inFlight;
    private boolean isScheduled;

    private record Request(ModuleNode node, Promise<Void> done) {}

    LoadQueue(Context context, Services services, BiConsumer<ModuleNode, ResolvedModule> apply) {
        this.context = context;
        this.services = services;
        this.apply = apply;
    }

    /** Fails only if a service could not be reached. */
    Future<Void> add(ModuleNode node) {
        Promise<Void> done = Promise.promise();
        waiting.add(new Request(node, done));
        if (!isScheduled) {
            isScheduled = true;
            context.runOnContext(unused -> {
                isScheduled = false;
                sendMore();
            });
        }
        return done.future();
    }

    boolean isIdle() {
        return inFlight == 0 && waiting.isEmpty();
    }

    Future<Void> idle() {
        if (isIdle()) {
            return Future.succeededFuture();
        }
        Promise<Void> promise = Promise.promise();
        waitingForIdle.add(promise);
        return promise.future();
    }

    private void sendMore() {
        while (inFlight < CHUNKS_IN_FLIGHT && !waiting.isEmpty()) {
            List<Request> chunk = new ArrayList<>();
            while (chunk.size() < CHUNK && !waiting.isEmpty()) {
                chunk.add(waiting.remove());
            }
            send(chunk);
        }
        while (isIdle() && !waitingForIdle.isEmpty()) {
            waitingForIdle.remove(0).complete();
        }
    }

    private void send(List<Request> chunk) {
        inFlight++;
        long epoch = services.scope().epoch();
        List<ModuleId> ids = new ArrayList<>();
        for (Request request : chunk) {
            if (!request.node.isBundle()) {
                ids.add(request.node.id());
            }
        }
        services.compile(ids)
                .compose(compiled -> ResolvedModule.resolveAll(inOrder(chunk, compiled.iterator()), services))
                .onComplete(result -> {
                    inFlight--;
                    if (result.failed()) {
                        chunk.forEach(request -> request.done.fail(result.cause()));
                    } else if (epoch != services.scope().epoch()) {
                        // The disk changed meanwhile, perhaps under these very modules.
                        waiting.addAll(chunk);
                    } else {
                        finish(chunk, result.result());
                    }
                    sendMore();
                });
    }

    /** A bundle's modules come compiled. */
    private static List<CompiledModule> inOrder(List<Request> chunk, Iterator<CompiledModule> compiled) {
        List<CompiledModule> modules = new ArrayList<>(chunk.size());
        for (Request request : chunk) {
            modules.add(request.node.isBundle() ? request.node.compiled : compiled.next());
        }
        return modules;
    }

    private void finish(List<Request> chunk, List<ResolvedModule> resolved) {
        for (int i = 0; i < chunk.size(); i++) {
            apply.accept(chunk.get(i).node, resolved.get(i));
        }
        for (Request request : chunk) {
            request.done.complete();
        }
    }
}
