package dev.hearth.gateway.resume;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.pack.PackRoutes;
import dev.hearth.gateway.pack.Packs;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.StepKey;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;

/**
 * Gives the team a first page whole, and takes one from it. A checkout whose files all match then only has to read
 * them before it serves the packs. The hub keeps one page for each config: CI's latest, or else that of the first
 * developer of the day.
 */
final class TeamPages {
    private static final long KEPT_MS = Duration.ofDays(1).toMillis();
    private static final long ASKING_WORTH_MS = 3000;
    /** The watcher has reported by then what changed while the files were read. */
    private static final long SETTLE_MS = 30;

    /** A file that was written just before it was read is reported as changed, once. */
    private static final int ATTEMPTS = 5;

    private final ResumableSite site;
    private final Vertx vertx;
    private final Bus bus;
    private boolean isWanted;

    TeamPages(ResumableSite site, Vertx vertx) {
        this.site = site;
        this.vertx = vertx;
        this.bus = site.services().bus();
    }

    private record Fetched(List<String> entries, String imports, Map<String, Buffer> packs, Set<String> lazyPacks)
            implements ReadyPage {
        @Override
        public List<String> packNames() {
            return List.copyOf(packs.keySet());
        }

        @Override
        public boolean importsLazily(String pack) {
            return lazyPacks.contains(pack);
        }

        @Override
        public Optional<Buffer> pack(String name) {
            return Optional.ofNullable(packs.get(name));
        }

        /** It was checked as it came, and is served only in the moment before the graph starts to load. */
        @Override
        public Future<Boolean> holds() {
            return Future.succeededFuture(true);
        }
    }

    /** Empty if there is no hub, or its page is not this checkout's. */
    Future<Optional<ReadyPage>> fetch() {
        return bus.request(CacheMessages.STATS, Nothing.NOTHING)
                .compose(stats -> stats.team().isEmpty() ? Future.succeededFuture(Optional.<TeamPage>empty()) : get())
                .compose(found -> found.filter(
                                page -> page.holdsIn(site.settings().root()))
                        .map(page -> pluginsHold(page)
                                .map(hold -> hold ? Optional.of(filled(page)) : Optional.<ReadyPage>empty()))
                        .orElseGet(() -> Future.succeededFuture(Optional.empty())))
                .otherwise(Optional.empty());
    }

    /** Sends the page that was last opened, once, if the hub has none that is recent and would take it. */
    Future<?> offer() {
        List<ModuleNode> entries = site.packs().lastEntries();
        if (!isWanted || entries.isEmpty()) {
            return Future.succeededFuture();
        }
        isWanted = false;
        // The hub may have a page that it did not send ahead, or was slow to.
        Function<StepKey, Future<Boolean>> hasNone =
                key -> lookUp(key, ASKING_WORTH_MS).map(hit -> !isRecent(hit));
        return bus.request(CacheMessages.ACCESS, Nothing.NOTHING)
                .compose(access ->
                        access.mayWriteToTeam() ? publish(entries, hasNone, ATTEMPTS) : Future.succeededFuture());
    }

    Future<?> publish(List<ModuleNode> entries) {
        return publish(entries, key -> Future.succeededFuture(true), ATTEMPTS);
    }

    private Future<Void> publish(
            List<ModuleNode> entries, Function<StepKey, Future<Boolean>> mayReplace, int attempts) {
        Optional<StepKey> key = key();
        if (key.isEmpty() || attempts == 0) {
            return Future.succeededFuture();
        }
        return site.crawl(entries)
                .compose(modules -> new PackRoutes(site).deliveryFor(entries).compose(delivery -> {
                    OptionalLong state = site.graph().state();
                    Optional<TeamPage> page = new TeamPageWriter(site).write(entries, modules, delivery);
                    if (page.isEmpty()) {
                        return Future.succeededFuture();
                    }
                    return isUnchanged(state)
                            .compose(same -> same
                                    ? putIf(mayReplace.apply(key.get()), key.get(), page.get())
                                    : site.graph().idle().compose(idle -> publish(entries, mayReplace, attempts - 1)));
                }));
    }

    private Future<Boolean> isUnchanged(OptionalLong state) {
        long batches = site.services().savedModules().batchesOfChanges();
        return site.watches()
                .flush()
                .compose(watched -> vertx.timer(SETTLE_MS))
                .compose(later -> bus.request(WatchMessages.INVENTORY, Nothing.NOTHING))
                .map(inventory -> !inventory.stamps().isEmpty()
                        && state.isPresent()
                        && state.equals(site.graph().state())
                        && batches == site.services().savedModules().batchesOfChanges());
    }

    private Future<Void> putIf(Future<Boolean> verdict, StepKey key, TeamPage page) {
        return verdict.compose(mayPut -> {
            if (!mayPut) {
                return Future.succeededFuture();
            }
            long now = System.currentTimeMillis();
            var entry = new CacheEntry(key, List.of(), "", Bytes.EMPTY, page.encode(), 0, "", now);
            return bus.request(CacheMessages.PUT, new CacheMessages.Put(List.of(new CacheMessages.Write(entry, true))))
                    .mapEmpty();
        });
    }

    /** A copy on this disk is passed over, as it may have outlived a purge. */
    private Future<Optional<TeamPage>> get() {
        return key().map(key -> lookUp(key, CacheMessages.Get.IF_SENT_AHEAD).map(hit -> {
                    isWanted = !isRecent(hit);
                    return hit.filter(found -> found.tier() == CacheMessages.Tier.TEAM)
                            .flatMap(found -> TeamPage.decode(found.entry().details()));
                }))
                .orElseGet(() -> Future.succeededFuture(Optional.empty()));
    }

    private Future<Boolean> pluginsHold(TeamPage page) {
        return Futures.mapAll(
                        page.sharedInputs().entrySet(),
                        list -> stateOf(new Digest(list.getKey())).map(list.getValue()::equals))
                .map(verdicts -> !verdicts.contains(false));
    }

    private Future<String> stateOf(Digest list) {
        return lookUp(StepKey.ofText(list), CacheMessages.Get.IF_SENT_AHEAD)
                .compose(hit -> hit.isEmpty()
                        ? Future.succeededFuture("")
                        : site.services()
                                .callPlugins(
                                        ScriptMessages.Entry.CHECK_INPUTS,
                                        "config",
                                        JsonObject.of("text", hit.get().entry().code()))
                                .map(reply -> reply.getString("state")));
    }

    private static boolean isRecent(Optional<CacheMessages.Hit> hit) {
        return hit.isPresent() && System.currentTimeMillis() - hit.get().entry().createdAt() < KEPT_MS;
    }

    private Future<Optional<CacheMessages.Hit>> lookUp(StepKey key, long worthMillis) {
        return bus.request(CacheMessages.GET, new CacheMessages.Get(List.of(key.digest()), false, worthMillis))
                .map(found -> Optional.ofNullable(found.hits().get(key.digest())));
    }

    private ReadyPage filled(TeamPage page) {
        var marks = new Marks(site, page.depth());
        var routes = new PackRoutes(site);
        Map<String, Buffer> packs = new LinkedHashMap<>();
        Set<String> lazyPacks = new HashSet<>();
        for (TeamPage.Pack marked : page.packs()) {
            List<Bytes> texts = marked.texts().stream().map(marks::fill).toList();
            String name = Packs.nameOf(texts);
            String last = routes.endOf(name);
            Buffer body = Buffer.buffer(texts.stream().mapToInt(Bytes::length).sum() + last.length());
            texts.forEach(text -> body.appendBytes(text.array()));
            packs.put(name, body.appendString(last));
            if (marked.importsLazily()) {
                lazyPacks.add(name);
            }
        }
        String lastImports = marks.fill(Bytes.of(page.lastImports())).text();
        List<String> entries = page.entries().stream()
                .map(url -> marks.fill(Bytes.of(url)).text())
                .toList();
        return new Fetched(entries, routes.importsOfNames(List.copyOf(packs.keySet())) + lastImports, packs, lazyPacks);
    }

    private Optional<StepKey> key() {
        return Conditions.ofTeamPage(site.settings())
                .map(conditions ->
                        new StepKey("page", StepVersions.of("page"), StepKey.WHOLE_PAGE, conditions, conditions, ""));
    }
}
