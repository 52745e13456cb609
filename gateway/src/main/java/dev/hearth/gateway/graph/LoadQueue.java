package dev.hearth.gateway.graph;

import dev.hearth.gateway.saved.GraphContents.SavedModule;
import dev.hearth.gateway.saved.SavedModules;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.ResolveMessages;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Compiles and resolves modules in chunks, a few at a time: enough to keep both cores busy, while the first chunk's
 * imports are already being followed and memory stays flat however large the project is. A module's first load comes
 * from the saved graph if it can. One that a plugin makes from all the others waits until those have been loaded.
 */
final class LoadQueue {
    private static final int CHUNK = 96;
    private static final int CHUNKS_IN_FLIGHT = 3;

    private final Context context;
    private final Services services;
    private final Terminal terminal;
    private final SavedModules saved;
    private final Replay replay;
    private final BiConsumer<ModuleNode, ResolvedModule> apply;
    private final Deque<Request> arrived = new ArrayDeque<>();
    private final Deque<Request> waiting = new ArrayDeque<>();
    private final List<Request> gathering = new ArrayList<>();
    private final List<Promise<Void>> waitingForIdle = new ArrayList<>();
    private int inFlight;
    private boolean isScheduled;
    private boolean isFinishing;

    /** @param compiled its code from the saved graph, if only its imports are to be resolved again */
    private record Request(
            ModuleNode node, Promise<Void> done, @Nullable CompiledModule compiled) {}

    LoadQueue(Context context, Services services, BiConsumer<ModuleNode, ResolvedModule> apply, Terminal terminal) {
        this.terminal = terminal;
        this.context = context;
        this.services = services;
        this.saved = services.savedModules();
        this.replay = new Replay(context, services, this::isIdle);
        this.apply = apply;
    }

    Replay replay() {
        return replay;
    }

    /** Fails only if a service could not be reached. */
    Future<Void> add(ModuleNode node) {
        // A plugin that gathers asks for its module again with each one that it sees.
        for (Request held : gathering) {
            if (held.node == node) {
                return held.done.future();
            }
        }
        Promise<Void> done = Promise.promise();
        arrived.add(new Request(node, done, null));
        if (!isScheduled) {
            isScheduled = true;
            saved.restored()
                    .onComplete(restored -> context.runOnContext(unused -> {
                        isScheduled = false;
                        sendMore();
                    }));
        }
        return done.future();
    }

    boolean isIdle() {
        return inFlight == 0 && arrived.isEmpty() && waiting.isEmpty() && gathering.isEmpty();
    }

    /** Whether it is idle, and not merely between one wave of imports and the next. */
    boolean isAtRest() {
        return isIdle() && !isFinishing;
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
        // Taking a saved module brings in its imports at once.
        while (!arrived.isEmpty()) {
            sort(arrived.remove());
        }
        while (inFlight < CHUNKS_IN_FLIGHT && !waiting.isEmpty()) {
            List<Request> chunk = new ArrayList<>();
            while (chunk.size() < CHUNK && !waiting.isEmpty()) {
                chunk.add(waiting.remove());
            }
            send(chunk, replay.beforeVariants(idsToCompile(chunk)));
        }
        if (inFlight == 0 && !gathering.isEmpty()) {
            List<Request> chunk = List.copyOf(gathering);
            gathering.clear();
            send(chunk, replay.beforeGathering(idsToCompile(chunk)));
        }
        while (isIdle() && !waitingForIdle.isEmpty()) {
            waitingForIdle.remove(0).complete();
        }
    }

    private void sort(Request request) {
        ModuleNode node = request.node;
        SavedModule known = node.isLoaded()
                ? null
                : saved.take(node.id(), services.inlineText(node.id())).orElse(null);
        if (known == null) {
            (saved.gatherers().include(node.id()) ? gathering : waiting).add(request);
            return;
        }
        if (terminal.isDebugging()) {
            terminal.debug(node.id().relativeTo(services.settings().root()) + ": taken from the saved graph");
        }
        List<ResolveMessages.Answer> answers = known.answers();
        if (answers == null) {
            waiting.add(new Request(node, request.done, known.module()));
            return;
        }
        replay.note(known.module(), true);
        apply.accept(node, new ResolvedModule(known.module(), answers));
        request.done.complete();
    }

    private void send(List<Request> chunk, Future<?> turn) {
        inFlight++;
        long epoch = services.scope().epoch();
        turn.compose(now -> services.compile(idsToCompile(chunk)))
                .compose(compiled -> resolve(inOrder(chunk, compiled.iterator())))
                .onComplete(result -> {
                    inFlight--;
                    if (result.failed()) {
                        chunk.forEach(request -> saved.forget(request.node.id()));
                        chunk.forEach(request -> request.done.fail(result.cause()));
                    } else if (epoch != services.scope().epoch()) {
                        // The disk changed meanwhile, perhaps under these very modules.
                        chunk.forEach(request -> arrived.add(new Request(request.node, request.done, null)));
                    } else {
                        finish(chunk, result.result());
                    }
                    sendMore();
                });
    }

    /** Most edits leave a module's imports as they were, and then the resolver need not be asked. */
    private Future<List<ResolvedModule>> resolve(List<CompiledModule> modules) {
        boolean isAllWatched = services.settings().watch().ignoresNothing();
        Optional<List<ResolveMessages.Answer>> kept =
                modules.size() == 1 && isAllWatched ? saved.answersFor(modules.get(0)) : Optional.empty();
        return kept.isPresent()
                ? Future.succeededFuture(List.of(new ResolvedModule(modules.get(0), kept.get())))
                : ResolvedModule.resolveAll(modules, services);
    }

    /** A bundle's modules come compiled. */
    private static List<ModuleId> idsToCompile(List<Request> chunk) {
        List<ModuleId> ids = new ArrayList<>();
        for (Request request : chunk) {
            if (!request.node.isBundle() && request.compiled == null) {
                ids.add(request.node.id());
            }
        }
        return ids;
    }

    private static List<CompiledModule> inOrder(List<Request> chunk, Iterator<CompiledModule> compiled) {
        List<CompiledModule> modules = new ArrayList<>(chunk.size());
        for (Request request : chunk) {
            modules.add(
                    request.compiled != null
                            ? request.compiled
                            : request.node.isBundle() ? request.node.compiled : compiled.next());
        }
        return modules;
    }

    private void finish(List<Request> chunk, List<ResolvedModule> resolved) {
        for (int i = 0; i < chunk.size(); i++) {
            CompiledModule module = resolved.get(i).module();
            saved.record(new SavedModule(module, resolved.get(i).answers(), services.inlineText(module.id())));
            replay.note(module, chunk.get(i).compiled != null);
            apply.accept(chunk.get(i).node, resolved.get(i));
        }
        isFinishing = true;
        try {
            for (Request request : chunk) {
                request.done.complete();
            }
        } finally {
            isFinishing = false;
        }
    }
}
