package dev.hearth.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CacheMessages.Get;
import dev.hearth.protocol.cache.CacheMessages.Hit;
import dev.hearth.protocol.cache.CacheMessages.Put;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.cache.CacheMessages.Write;
import dev.hearth.protocol.cache.CatalogMessages;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.CatalogMessages.Query;
import dev.hearth.protocol.diagnostic.Terminal;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Vertx;
import io.vertx.junit5.VertxExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(VertxExtension.class)
class CacheVerticleTest {
    private final List<String> said = new CopyOnWriteArrayList<>();
    private Vertx vertx;
    private Bus bus;
    private String deployment;

    @TempDir
    Path folder;

    @BeforeEach
    void openBus(Vertx given) {
        vertx = given;
        bus = Bus.open(vertx);
    }

    @AfterEach
    void stop() {
        if (deployment != null) {
            vertx.undeploy(deployment).await();
        }
    }

    @Test
    void answersFromMemoryThenAfterARestartFromDisk() {
        List<StoredEntry> entries = Entries.many("f", 3, 10);
        restart(folder, false);
        put(entries);
        assertThat(get(entries, false)).hasSize(3).allMatch(hit -> hit.tier() == Tier.MEMORY);
        restart(folder, false);
        assertThat(get(Entries.many("f", 4, 10), false)).hasSize(3).allMatch(hit -> hit.tier() == Tier.DISK);
        var stats = bus.request(CacheMessages.STATS, Nothing.NOTHING).await();
        assertThat(List.of(stats.hits().get(Tier.DISK), stats.misses())).containsExactly(3L, 1L);
    }

    @Test
    void findsAtOnceMoreThanMemoryHolds() {
        List<StoredEntry> entries = Entries.many("f", 300, 50_000);
        restart(folder, false);
        put(entries);
        assertThat(get(entries, false)).hasSize(300);
    }

    @Test
    void withForceFindsOnlyWhatThisRunMade() {
        List<StoredEntry> entries = Entries.many("f", 2, 10);
        restart(folder, false);
        put(entries);
        restart(folder, true);
        put(entries.subList(0, 1));
        assertThat(get(entries, false)).hasSize(1);
    }

    @Test
    void keepsTheTeamsEntriesFromABuild() {
        List<StoredEntry> entries = List.of(Entries.of("own.ts", "own"), Entries.of("team.ts", "team", "ci"));
        restart(folder, false);
        put(entries);
        assertThat(get(entries, true)).extracting(hit -> hit.entry().code()).containsExactly("own");
    }

    @Test
    void warnsOnceAndGoesOnIfTheFolderCannotBeWritten() throws IOException {
        List<StoredEntry> entries = Entries.many("f", 2, 2_000_000);
        restart(Files.createFile(folder.resolve("a file")), false);
        put(entries);
        put(Entries.many("g", 1, 10));
        assertThat(get(Entries.many("g", 1, 10), false)).hasSize(1);
        bus.request(CatalogMessages.SUMMARY, Nothing.NOTHING).await();
        assertThat(said).singleElement().asString().contains("cannot write the cache");
    }

    @Test
    void listsInPagesAndPurgesFromEveryTier() {
        restart(folder, false);
        put(Entries.many("src/", 5, 10));
        put(Entries.many("lib/", 2, 10));
        var filter = new Filter("", "src/", "", "");
        var first = bus.request(CatalogMessages.LIST, new Query(filter, 3, "")).await();
        var second = bus.request(CatalogMessages.LIST, new Query(filter, 3, first.next()))
                .await();
        assertThat(Stream.concat(first.rows().stream(), second.rows().stream()))
                .hasSize(5)
                .doesNotHaveDuplicates();
        assertThat(second.next()).isNull();
        assertThat(bus.request(CatalogMessages.PURGE, filter).await().entries()).isEqualTo(5);
        assertThat(get(Entries.many("src/", 5, 10), false)).isEmpty();
        assertThat(get(Entries.many("lib/", 2, 10), false)).hasSize(2);
    }

    private void restart(Path cache, boolean force) {
        stop();
        var options = new CacheOptions(cache, force, folder, null);
        deployment = vertx.deployVerticle(
                        new CacheVerticle(bus, options, new SimpleMeterRegistry(), new Terminal(said::add, false)))
                .await();
    }

    private void put(List<StoredEntry> entries) {
        bus.request(
                        CacheMessages.PUT,
                        new Put(entries.stream()
                                .map(it -> new Write(it.entry(), true))
                                .toList()))
                .await();
    }

    private Collection<Hit> get(List<StoredEntry> entries, boolean ownOnly) {
        return bus.request(CacheMessages.GET, new Get(Entries.keys(entries), ownOnly))
                .await()
                .hits()
                .values();
    }
}
