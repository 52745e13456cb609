package dev.hearth.cache.hub;

import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceNotActiveException;
import dev.hearth.cache.CacheMeters;
import dev.hearth.cache.TieredCache;
import dev.hearth.cache.store.MemoryStore;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.cache.HubMessages.Caller;
import dev.hearth.protocol.cache.HubMessages.Tokens;
import dev.hearth.protocol.diagnostic.Terminal;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The cache-service of a hub or a cluster: one Hazelcast member's share of the team's entries and tokens. */
public final class HubVerticle extends VerticleBase {
    private static final long UPKEEP_MILLIS = 1000;
    private static final long WORKSPACE_MEMORY_BYTES = 16 << 20;
    private static final int START_TRIES = 30;
    private static final int SHORT_SECRET = 16;

    private final Bus bus;
    private final HazelcastInstance member;
    private final HubOptions options;
    private final List<String> workspaces;
    private final MeterRegistry registry;
    private final Terminal terminal;
    private final List<ClusterStats> stats = new ArrayList<>();
    private @Nullable TeamEntries opened;
    private volatile @Nullable Reconciler reconciler;
    private Future<?> upkeep = Future.succeededFuture();

    /** @param workspaces those in the cluster whose {@link CacheMessages} it serves as well */
    public HubVerticle(
            Bus bus,
            HazelcastInstance member,
            HubOptions options,
            List<String> workspaces,
            MeterRegistry registry,
            Terminal terminal) {
        this.bus = bus;
        this.member = member;
        this.options = options;
        this.workspaces = workspaces;
        this.registry = registry;
        this.terminal = terminal;
    }

    private record Storage(TeamEntries entries, TokenRegistry tokens, ProjectKeys projects) {}

    @Override
    public Future<?> start() {
        var blocking = new Blocking(vertx);
        return blocking.call(this::restore).compose(storage -> {
            opened = storage.entries();
            registerGauges(storage.entries());
            List<Future<?>> served = new ArrayList<>();
            served.add(serveHub(storage, blocking));
            workspaces.forEach(name -> served.add(serveWorkspace(name, storage.entries(), blocking)));
            vertx.setPeriodic(UPKEEP_MILLIS, timer -> keepUp(storage.entries(), blocking));
            return Future.all(served);
        });
    }

    @Override
    public Future<?> stop() throws IOException {
        Optional.ofNullable(reconciler).ifPresent(Reconciler::close);
        if (opened != null) {
            opened.close();
        }
        return Future.succeededFuture();
    }

    private Storage restore() {
        var ledger = new Ledger(member.getMap(Members.LEDGER), options.dataDir().resolve("ledger.json"));
        var entries = new TeamEntries(member.getMap(Members.ENTRIES), ledger, options);
        whenClusterAnswers(ledger::sync);
        whenClusterAnswers(entries::restore);
        var projects = new ProjectKeys(member.getMap(Members.PROJECTS), options);
        whenClusterAnswers(projects::restore);
        var tokens = new TokenRegistry(ledger);
        whenClusterAnswers(() -> tokens.ensureAdmin(options.adminToken())
                .ifPresent(
                        secret -> terminal.info("The admin token, which is shown only this once: " + secret.text())));
        if (options.adminToken() != null && tokens.isRevoked(new HubMessages.Secret(options.adminToken()))) {
            terminal.warn("HEARTH_HUB_ADMIN_TOKEN holds a token that was revoked or replaced, and it stays revoked.\n"
                    + "Fix: unset the variable, or give it a new value, which becomes the token \"admin\".");
        } else if (options.adminToken() != null && options.adminToken().length() < SHORT_SECRET) {
            terminal.warn("HEARTH_HUB_ADMIN_TOKEN is short enough to guess. Try: openssl rand -hex 24");
        }
        var started = new Reconciler(ledger, entries, terminal);
        whenClusterAnswers(started::reconcile);
        started.start(member);
        reconciler = started;
        return new Storage(entries, tokens, projects);
    }

    /** Members that start together may found two clusters, and calls fail while those merge. */
    private static void whenClusterAnswers(Runnable step) {
        for (int tries = 1; ; tries++) {
            try {
                step.run();
                return;
            } catch (HazelcastException | HazelcastInstanceNotActiveException inFlux) {
                if (tries == START_TRIES) {
                    throw inFlux;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(UPKEEP_MILLIS));
            }
        }
    }

    private Future<?> serveHub(Storage storage, Blocking blocking) {
        var meters = new CacheMeters(registry, Tier.TEAM, "workspace", "");
        var batches = new Batches(storage.entries(), storage.projects(), meters);
        TokenRegistry tokens = storage.tokens();
        return Future.all(List.of(
                blocking.serve(
                        bus,
                        HubMessages.AUTHENTICATE,
                        secret -> new Caller(tokens.authenticate(secret).orElse(null))),
                blocking.serve(bus, HubMessages.CREATE_TOKEN, token -> tokens.create(token.name(), token.role())),
                blocking.serve(bus, HubMessages.LIST_TOKENS, nothing -> new Tokens(tokens.list())),
                blocking.serve(bus, HubMessages.REVOKE_TOKEN, revocation -> tokens.revoke(revocation.name())),
                blocking.serve(bus, HubMessages.PLAN, batches::plan),
                blocking.serve(bus, HubMessages.READ, batches::read),
                blocking.serve(bus, HubMessages.WRITE, batches::write),
                blocking.serve(bus, HubMessages.REPORT, batches::report),
                serveStats(bus, "", meters, blocking),
                new HubCatalog(storage.entries(), this::dataMembers, "").serve(bus, blocking)));
    }

    private Future<?> serveWorkspace(String name, TeamEntries entries, Blocking blocking) {
        Bus own = bus.forWorkspace(name);
        String writer = "workspace:" + name;
        var meters = new CacheMeters(registry, Tier.TEAM, "workspace", name);
        var cache = new TieredCache(
                Map.of(
                        Tier.MEMORY,
                        new MemoryStore(WORKSPACE_MEMORY_BYTES),
                        Tier.TEAM,
                        new ClusterStore(entries, writer, blocking)),
                false,
                meters);
        return Future.all(
                own.serve(CacheMessages.GET, cache::get),
                own.serve(CacheMessages.PUT, cache::put),
                serveStats(own, name, meters, blocking),
                new HubCatalog(entries, this::dataMembers, writer).serve(own, blocking));
    }

    private Future<?> serveStats(Bus scoped, String scope, CacheMeters meters, Blocking blocking) {
        return blocking.call(() -> new ClusterStats(member, scope, meters))
                .onSuccess(stats::add)
                .compose(shared -> blocking.serve(scoped, CacheMessages.STATS, nothing -> shared.total()));
    }

    private void keepUp(TeamEntries entries, Blocking blocking) {
        if (upkeep.isComplete()) {
            List<ClusterStats> toShare = List.copyOf(stats);
            upkeep = blocking.run(() -> {
                entries.trim();
                toShare.forEach(ClusterStats::share);
            });
        }
    }

    private void registerGauges(TeamEntries entries) {
        Gauge.builder("hearth.cache.entries", () -> entries.ownShare().getOwnedEntryCount())
                .register(registry);
        Gauge.builder("hearth.cache.bytes", () -> entries.ownShare().getOwnedEntryMemoryCost())
                .register(registry);
        Gauge.builder("hearth.cache.backup.entries", () -> entries.ownShare().getBackupEntryCount())
                .register(registry);
        Gauge.builder("hearth.cache.members", this::dataMembers).register(registry);
    }

    private int dataMembers() {
        return (int) member.getCluster().getMembers().stream()
                .filter(other -> !other.isLiteMember())
                .count();
    }
}
