package dev.hearth.gateway.graph;

import dev.hearth.gateway.saved.GraphContents.SavedModule;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reuse;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Shows plugins the modules that were served without them, so that they have their state for the next edit, and checks
 * that they make the same of each. It works behind the page, a few modules at a time and only while nothing else is
 * loading. A virtual module that is made from all the others cannot wait for that, and has it hurry.
 */
public final class Replay {
    private static final int MOST_AT_ONCE = 32;
    private static final int HURRIED_AT_ONCE = 128;
    private static final long QUICK_MS = 40;
    /** Edits come in runs, and a hook that is running cannot be interrupted. */
    private static final long AFTER_EDIT_MS = 1500;

    private static final long PAUSE_MS = 50;

    private final Context context;
    private final Services services;
    private final BooleanSupplier isGraphIdle;
    private final boolean resolvingKeepsState;

    /** Modules in the graph that came from an earlier run, and that no hook has seen in this one. */
    private final Set<ModuleId> unseen = new LinkedHashSet<>();

    /** All that is yet to be replayed, those too. */
    private final Set<ModuleId> pending = new LinkedHashSet<>();

    private final Set<ModuleId> shown = new HashSet<>();
    private final List<Promise<Void>> hurrying = new ArrayList<>();
    private final Promise<Void> caughtUp = Promise.promise();
    private Listener listener = new Listener() {};
    private Future<?> showing = Future.succeededFuture();
    private boolean isStarted;
    private boolean isBusy;
    private int atOnce = 1;
    private long batchesSeen;
    private long editedAtMillis;

    /** Hears of what came out otherwise than it was served. */
    public interface Listener {
        /** {@code wasSaved} says whether it came from the saved graph, and not from a known plugin's cache entry. */
        default void moduleDiffers(ModuleId id, boolean wasSaved) {}

        default void pageDiffers(String file) {}
    }

    Replay(Context context, Services services, BooleanSupplier isGraphIdle) {
        this.context = context;
        this.services = services;
        this.isGraphIdle = isGraphIdle;
        this.resolvingKeepsState = services.settings().plugins().hooks().stream()
                .anyMatch(hook ->
                        hook.kind() == PluginSettings.Kind.RESOLVE && hook.caching() != PluginSettings.Caching.PURE);
    }

    public void listen(Listener newListener) {
        listener = newListener;
    }

    /** Starts the work behind the page, and completes when nothing is left of it for the first time. */
    public Future<?> start() {
        isStarted = true;
        for (ModuleId id : services.savedModules().untaken()) {
            services.savedModules()
                    .current(id)
                    .filter(saved -> needsReplay(saved.module()))
                    .ifPresent(saved -> pending.add(id));
        }
        advance();
        return caughtUp.future();
    }

    public void stop() {
        isStarted = false;
    }

    /** For every module that the graph takes. */
    void note(CompiledModule module, boolean wasSaved) {
        unseen.remove(module.id());
        pending.remove(module.id());
        if (wasSaved ? needsReplay(module) : module.reuse() == Reuse.AWAITS_REPLAY) {
            pending.add(module.id());
            if (wasSaved) {
                unseen.add(module.id());
            }
            if (isStarted && !isBusy) {
                pause();
            }
        }
    }

    /** Completes once the hooks that make these modules have seen every module of the graph. */
    Future<?> beforeGathering(List<ModuleId> ids) {
        return ids.stream().allMatch(services.savedModules().gatherers()::isKnown) ? showSources() : hurry();
    }

    private Future<?> hurry() {
        Promise<Void> seen = Promise.promise();
        hurrying.add(seen);
        advance();
        return seen.future();
    }

    /** Known plugins gather from the text as it is loaded, so the rest of each module's way can wait. */
    public Future<?> showSources() {
        if (!services.savedModules().gatherers().anyKnown()) {
            return Future.succeededFuture();
        }
        List<ModuleId> ids = next(unseen, Integer.MAX_VALUE, false).stream()
                .filter(shown::add)
                .toList();
        Future<?> earlier = showing;
        showing = showPages()
                .compose(done -> services.show(ids).mapEmpty())
                // The whole replay deals with each module's fault by itself.
                .recover(failure -> hurry().mapEmpty())
                .compose(done -> earlier.mapEmpty());
        return showing;
    }

    /** A plugin may keep a file's parts when it sees the file, for the ids with a query that ask for them. */
    Future<?> beforeVariants(List<ModuleId> ids) {
        List<ModuleId> files = unseen.isEmpty()
                ? List.of()
                : ids.stream()
                        .filter(id -> !id.query().isEmpty())
                        .map(id -> id.withQuery(""))
                        .filter(unseen::contains)
                        .distinct()
                        .toList();
        return files.isEmpty() ? Future.succeededFuture() : replay(files, true).otherwiseEmpty();
    }

    private boolean needsReplay(CompiledModule module) {
        return !module.id().path().startsWith(BuiltIns.PREFIX) && (module.reuse() != Reuse.FREE || resolvingKeepsState);
    }

    private void advance() {
        if (isBusy) {
            return;
        }
        boolean isHurried = !hurrying.isEmpty();
        if (!isHurried && !isStarted) {
            return;
        }
        if (!isHurried && (!isGraphIdle.getAsBoolean() || isEditing())) {
            pause();
            return;
        }
        isBusy = true;
        List<ModuleId> chunk = isHurried ? next(unseen, HURRIED_AT_ONCE, false) : nextBehindThePage();
        long began = System.currentTimeMillis();
        showPages().compose(pages -> replay(chunk, isHurried)).onComplete(done -> {
            isBusy = false;
            atOnce = System.currentTimeMillis() - began < QUICK_MS
                    ? Math.min(MOST_AT_ONCE, atOnce * 2)
                    : Math.max(1, atOnce / 2);
            if (chunk.isEmpty() && isHurried) {
                List<Promise<Void>> waiting = List.copyOf(hurrying);
                hurrying.clear();
                waiting.forEach(Promise::complete);
            } else if (chunk.isEmpty() && hurrying.isEmpty() && pending.isEmpty()) {
                caughtUp.tryComplete();
                return;
            }
            context.runOnContext(unused -> advance());
        });
    }

    private boolean isEditing() {
        long batches = services.savedModules().batchesOfChanges();
        if (batches != batchesSeen) {
            batchesSeen = batches;
            editedAtMillis = System.currentTimeMillis();
        }
        return !pending.isEmpty() && System.currentTimeMillis() - editedAtMillis < AFTER_EDIT_MS;
    }

    private void pause() {
        isBusy = true;
        context.owner().setTimer(PAUSE_MS, timer -> {
            isBusy = false;
            advance();
        });
    }

    /** The page's own modules come first, and those that are made from the others last. */
    private List<ModuleId> nextBehindThePage() {
        List<ModuleId> chunk = next(unseen, atOnce, false);
        chunk = chunk.isEmpty() ? next(pending, atOnce, false) : chunk;
        return chunk.isEmpty() ? next(pending, atOnce, true) : chunk;
    }

    private List<ModuleId> next(Set<ModuleId> ids, int most, boolean gathering) {
        return ids.stream()
                .filter(id -> services.savedModules().gatherers().include(id) == gathering)
                .limit(most)
                .toList();
    }

    private Future<?> showPages() {
        return Futures.mapAll(services.savedRequests().takePagesGiven(), page -> {
            var arguments = new JsonObject(page.arguments());
            String file = arguments.getString("filename");
            return services.transformPageAfresh(arguments)
                    .onSuccess(reply -> {
                        if (!reply.encode().equals(page.reply())) {
                            listener.pageDiffers(file);
                        }
                    })
                    .otherwiseEmpty();
        });
    }

    /** In a hurry, hooks whose work is cached are left for later, as none of those gathers. */
    private Future<?> replay(List<ModuleId> ids, boolean isHurried) {
        Set<ModuleId> saved = new HashSet<>(ids);
        saved.retainAll(unseen);
        ids.forEach(unseen::remove);
        ids.forEach(pending::remove);
        List<SavedModule> served = ids.stream()
                .flatMap(id -> services.savedModules().current(id).stream())
                .toList();
        List<ModuleId> asked = served.stream()
                .map(module -> module.module().id())
                .filter(id -> !id.has("html-proxy") || !services.inlineText(id).isEmpty())
                .toList();
        return (isHurried ? services.compile(asked) : services.replay(asked))
                .compose(modules -> ResolvedModule.resolveAll(modules, services))
                .onSuccess(fresh -> fresh.forEach(module ->
                        compare(module, served, saved.contains(module.module().id()))));
    }

    private void compare(ResolvedModule fresh, List<SavedModule> served, boolean wasSaved) {
        CompiledModule module = fresh.module();
        SavedModule before = services.savedModules().current(module.id()).orElse(null);
        // An edit in between has made it anew, or is about to.
        if (before == null || served.stream().noneMatch(other -> other.module().equals(before.module()))) {
            return;
        }
        List<ResolveMessages.Answer> answers = before.answers();
        if (module.fault() != null
                || !module.code().equals(before.module().code())
                || (answers != null && !resolutionsIn(answers).equals(resolutionsIn(fresh.answers())))) {
            listener.moduleDiffers(module.id(), wasSaved);
        } else if (module.reuse() == Reuse.NEVER) {
            services.savedModules().forget(module.id());
        } else if (module.reuse() == Reuse.AWAITS_REPLAY) {
            pending.add(module.id());
        }
    }

    private static List<Resolution> resolutionsIn(List<ResolveMessages.Answer> answers) {
        return answers.stream().map(ResolveMessages.Answer::resolution).toList();
    }
}
