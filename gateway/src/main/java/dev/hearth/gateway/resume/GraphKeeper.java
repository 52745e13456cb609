package dev.hearth.gateway.resume;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.saved.GraphContents;
import dev.hearth.gateway.saved.GraphFile;
import dev.hearth.gateway.saved.SavedModules;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.files.Inputs;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.protocol.transform.TransformMessages;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Saves a site's graph in the local cache's folder, and gives a later start all of it that is still right. */
final class GraphKeeper {
    private final ResumableSite site;
    private final Path cacheDir;
    private final Path folder;
    private final Map<String, String> compilerInputs = new HashMap<>();
    private final Set<String> observed = new HashSet<>();
    private final Set<String> distrusted = new HashSet<>();
    private Optional<Digest> conditions = Optional.empty();
    private Optional<String> wholeSave = Optional.empty();
    private boolean wasLarge;
    private boolean hasResumed;

    /** What the other services know at the moment of a save. */
    record Checkpoint(Map<String, String> eras, TransformMessages.Observed compilers, Bytes inventory) {}

    GraphKeeper(ResumableSite site, Path cacheDir) {
        this.site = site;
        this.cacheDir = cacheDir;
        this.folder = cacheDir.resolve("graph");
    }

    /** Only a server's first site may take up what was saved. */
    void begin(boolean isFirstSite) {
        conditions = Conditions.ofGraph(site.settings(), cacheDir);
        conditions
                .filter(known -> isFirstSite)
                .flatMap(known -> SavedStart.read(folder)
                        .filter(start -> start.conditions().equals(known)))
                .ifPresent(this::resume);
    }

    boolean isOn() {
        return conditions.isPresent();
    }

    /** The id of the save that was taken up, if no plugin has read anything that differs now. */
    Optional<String> wholeSave() {
        return wholeSave;
    }

    boolean hasResumed() {
        return hasResumed;
    }

    boolean wasLarge() {
        return wasLarge;
    }

    void distrust(ModuleId id) {
        distrusted.add(id.toString());
    }

    boolean maySave(ModuleId id) {
        return site.services().savedModules().maySave(id)
                && (distrusted.isEmpty() || !distrusted.contains(id.toString()));
    }

    Future<Checkpoint> checkpoint() {
        Bus bus = site.services().bus();
        Future<PluginMessages.Eras> eras = bus.request(PluginMessages.CHECKPOINT, Nothing.NOTHING);
        Future<TransformMessages.Observed> compilers = bus.request(TransformMessages.OBSERVED, Nothing.NOTHING);
        return Future.all(eras, compilers, site.watches().flush())
                .compose(done -> bus.request(WatchMessages.INVENTORY, Nothing.NOTHING))
                .map(inventory -> new Checkpoint(eras.result().byGroup(), compilers.result(), inventory.stamps()));
    }

    /** Gives the save's id, if all plugins' work is in it. */
    Optional<String> write(Checkpoint checkpoint) throws IOException {
        checkpoint.compilers().modules().forEach(id -> observed.add(id.toString()));
        boolean compilersAgree =
                Inputs.merge(compilerInputs, checkpoint.compilers().inputs())
                        && !checkpoint.compilers().isMixed();
        if (!compilersAgree) {
            observed.forEach(id -> site.services().savedModules().forget(ModuleId.parse(id)));
        }
        GraphContents contents = site.services()
                .savedModules()
                .contents(
                        id -> site.graph().find(id).filter(ModuleNode::isLoaded).isPresent(),
                        site.packages().inUse());
        String saveId = System.currentTimeMillis() + " " + System.nanoTime();
        new GraphFile(saveId, checkpoint.inventory(), contents).write(folder);
        var requests = new ByteWriter();
        site.services().savedRequests().writeTo(requests);
        new SavedStart(
                        conditions.orElseThrow(),
                        saveId,
                        checkpoint.eras(),
                        compilerInputs,
                        observed,
                        distrusted,
                        site.isPacked() && site.settings().page().pack() == PackMode.AUTO,
                        Bytes.wrap(requests.toByteArray()))
                .write(folder);
        return Optional.of(saveId)
                .filter(id -> checkpoint.eras().equals(site.settings().plugins().eras()));
    }

    private void resume(SavedStart start) {
        hasResumed = true;
        wasLarge = start.wasLarge() && site.settings().page().pack() == PackMode.AUTO;
        distrusted.addAll(start.distrusted());
        boolean compilersHold = Inputs.hold(start.compilerInputs(), System.getenv());
        if (compilersHold) {
            compilerInputs.putAll(start.compilerInputs());
            observed.addAll(start.observed());
        }
        if (start.eras().equals(site.settings().plugins().eras())) {
            site.services()
                    .savedRequests()
                    .restore(new ByteReader(start.requests().array()));
            site.services()
                    .savedRequests()
                    .scripts()
                    .forEach((id, script) -> site.services().setInlineText(ModuleId.parse(id), script));
            wholeSave = Optional.of(start.saveId()).filter(id -> compilersHold);
        }
        Set<String> outdated = compilersHold ? start.distrusted() : start.observed();
        site.services()
                .savedModules()
                .restoreBy(() -> restore(start, id -> !outdated.isEmpty() && outdated.contains(id.toString())));
    }

    /** A component reaches its compiler after the plugins, and the two engines would start one after the other. */
    private void startCompiler(ModuleId component) {
        if (!site.settings().plugins().hooks().isEmpty()) {
            site.services().warmUp(List.of(component.plus(ModuleId.NO_PLUGINS)));
        }
    }

    private Future<?> restore(SavedStart start, Predicate<ModuleId> isOutdated) {
        GraphFile file = GraphFile.read(folder)
                .filter(found -> found.saveId().equals(start.saveId()))
                .orElse(null);
        if (file == null) {
            return Future.succeededFuture();
        }
        long checkedAt = System.currentTimeMillis();
        SavedModules modules = site.services().savedModules();
        return site.services()
                .bus()
                .request(WatchMessages.CHANGES_SINCE, new WatchMessages.Snapshot(file.inventory()))
                .onSuccess(since -> {
                    modules.restore(file.contents(), since.changes(), start.eras(), isOutdated);
                    modules.outdatedComponent().ifPresent(this::startCompiler);
                    modules.forEachRead(
                            reads -> site.watches().add(reads, checkedAt),
                            lookups -> site.watches().addShared(lookups, checkedAt));
                });
    }
}
