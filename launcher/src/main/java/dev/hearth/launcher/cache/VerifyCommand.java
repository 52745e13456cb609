package dev.hearth.launcher.cache;

import static java.util.Objects.requireNonNull;

import dev.hearth.cache.CacheOptions;
import dev.hearth.cache.CacheOptions.Team;
import dev.hearth.cache.team.HubClient;
import dev.hearth.cache.team.HubConnection;
import dev.hearth.cache.wire.FetchRequest;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.TeamOptions;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CacheMessages.Get;
import dev.hearth.protocol.cache.CacheMessages.Hit;
import dev.hearth.protocol.cache.CacheMessages.Hits;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.cache.StepKey;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/**
 * Compiles the project with no cache, then crawls it again as a dev server would from each cache in turn. So it checks
 * the entries that would really be served, whichever keys lead to them.
 */
@Command(name = "verify", description = "Compile a project again, and compare it with the local cache and the hub's.")
final class VerifyCommand implements Callable<Integer> {
    @Mixin
    ProjectOptions project = new ProjectOptions();

    @Mixin
    TeamOptions team = new TeamOptions();

    @Mixin
    Output output = new Output();

    private final Map<Digest, CacheEntry> freshByKey = new ConcurrentHashMap<>();
    private final Map<Digest, CacheEntry> freshOutputs = new HashMap<>();
    private final JsonArray different = new JsonArray();
    private int checked;

    @Override
    public Integer call() {
        try (var headless = new Headless(project)) {
            Settings settings = headless.settings();
            Team hub = team.team(settings.cache());
            if (hub != null) {
                // A hub that is away would only be a miss, and pass for one with nothing wrong in it.
                new Remote(hub).call("GET", "/cache", null);
            }
            List<Diagnostic> faults = compileAfresh(headless, settings);
            var options =
                    new CacheOptions(project.cacheOptions(settings.cache()).folder(), false, project.folder(), null);
            Bus local = headless.openCache("local", options).bus();
            compare(headless, settings, "local", get -> local.request(CacheMessages.GET, get));
            if (hub != null) {
                var client = new HubClient(new HubConnection(hub, System.getenv()));
                compare(headless, settings, "hub", get -> fetch(client, get));
            }
            output.print(JsonObject.of("checked", checked, "different", different), this::describe);
            return different.isEmpty() && faults.isEmpty() ? 0 : 1;
        }
    }

    private List<Diagnostic> compileAfresh(Headless headless, Settings settings) {
        CacheTap.Pass pass = headless.tap()
                .begin(
                        get -> Future.succeededFuture(new Hits(Map.of())),
                        put -> put.writes()
                                .forEach(write ->
                                        freshByKey.put(write.entry().key().digest(), write.entry())));
        List<Diagnostic> faults = headless.crawl(settings, "Compiling").faults();
        faults.forEach(Output.warnings()::error);
        pass.made.forEach(entry -> freshOutputs.put(withoutReads(entry.key()), entry));
        return faults;
    }

    private void compare(Headless headless, Settings settings, String cache, Function<Get, Future<Hits>> source) {
        var failure = new AtomicReference<Throwable>();
        CacheTap.Pass pass = headless.tap()
                .begin(get -> source.apply(get).onFailure(failure::set).map(found -> orFresh(get, found)), put -> {});
        headless.crawl(settings, "Comparing with the " + cache + " cache");
        if (failure.get() != null) {
            throw new DiagnosticException(
                    "cache verify", "the " + cache + " " + failure.get().getMessage(), "run it again.");
        }
        Set<Digest> seen = new HashSet<>();
        for (Hit hit : pass.hits) {
            CacheEntry stored = hit.entry();
            CacheEntry fresh = freshOutputs.get(withoutReads(stored.key()));
            if (hit.tier() != Tier.MEMORY
                    && fresh != null
                    && seen.add(stored.key().digest())) {
                checked++;
                if (!sameOutput(stored, fresh)) {
                    different.add(JsonObject.of(
                            "cache", cache,
                            "path", stored.key().path(),
                            "step", stored.key().step(),
                            "writer", stored.writer(),
                            "key", stored.key().digest().hex()));
                }
            }
        }
    }

    /** What a cache lacks need not be compiled once more. No stored entry comes as a memory hit, as none is put. */
    private Hits orFresh(Get request, Hits found) {
        Map<Digest, Hit> hits = new HashMap<>(found.hits());
        for (Digest key : request.keys()) {
            CacheEntry fresh = freshByKey.get(key);
            if (fresh != null) {
                hits.putIfAbsent(key, new Hit(fresh, Tier.MEMORY));
            }
        }
        return new Hits(hits);
    }

    private static Future<Hits> fetch(HubClient client, Get request) {
        return requireNonNull(Vertx.currentContext()).executeBlocking(() -> {
            Map<Digest, Hit> hits = new HashMap<>();
            client.fetch(
                    FetchRequest.ofKeys(request.keys()),
                    entries -> entries.forEach(stored -> hits.put(stored.key(), new Hit(stored.entry(), Tier.TEAM))));
            return new Hits(hits);
        });
    }

    private static boolean sameOutput(CacheEntry one, CacheEntry other) {
        return one.code().equals(other.code())
                && one.sourceMap().equals(other.sourceMap())
                && one.details().equals(other.details());
    }

    private static Digest withoutReads(StepKey key) {
        return key.withReads(List.of()).digest();
    }

    private String describe() {
        String summary = Output.count(checked, "entry", "entries") + " checked, ";
        if (different.isEmpty()) {
            return summary + "none differs.";
        }
        Output.objects(different).forEach(row -> row.put("writer", Output.writer(row.getString("writer"))));
        return Output.table(different, "cache", "path", "step", "writer", "key") + "\n" + summary
                + Output.count(different.size(), "differs", "differ") + " from a fresh compile.\n"
                + "Fix: revoke the writer's token if you doubt it, then run \"hearth cache clear --writer NAME\" "
                + "with --hub, and without it on each laptop.";
    }
}
