package dev.hearth.cache.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.hazelcast.core.HazelcastInstance;
import dev.hearth.cache.Entries;
import dev.hearth.cache.store.EntryCodec;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.Parts;
import dev.hearth.cache.wire.UsageReport;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.CatalogMessages.Query;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.cache.HubMessages.Role;
import dev.hearth.protocol.diagnostic.Terminal;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The hub's storage on a real member. Clearing a map stands for a restart with nothing in memory. */
class MembersTest {
    private static HazelcastInstance member;

    @TempDir
    Path folder;

    private Ledger opened;

    @BeforeAll
    static void start() {
        member = Members.start(Network.alone(), options(Path.of("unused")));
    }

    @AfterAll
    static void stop() {
        member.getLifecycleService().terminate();
    }

    @BeforeEach
    void forget() {
        Stream.of(Members.ENTRIES, Members.LEDGER, Members.PROJECTS)
                .forEach(name -> member.getMap(name).clear());
    }

    @Test
    void neverReachesOutAndReadsKnownTypesOnly() {
        var join = member.getConfig().getNetworkConfig().getJoin();
        assertThat(join.getMulticastConfig().isEnabled()
                        || join.getAutoDetectionConfig().isEnabled())
                .isFalse();
        assertThat(member.getConfig().getProperty("hazelcast.phone.home.enabled"))
                .isEqualTo("false");
        assertThat(member.getCluster().getLocalMember().getAddress().getHost()).isEqualTo("127.0.0.1");
        var map = member.getMap("other");
        map.set("key", new File("serialisable"));
        assertThatThrownBy(() -> map.get("key")).hasMessageContaining("not allowed");
    }

    @Test
    void pagesThroughFilteredEntries() throws IOException {
        try (TeamEntries entries = open("a")) {
            entries.write("ci", Entries.many("src/50%_", 25, 10));
            entries.write("ana", Entries.many("src/other", 5, 10));
            for (Filter filter : List.of(
                    new Filter("", "src/5", "", ""), new Filter("", "", "%_", ""), new Filter("", "src", "", "ci"))) {
                List<String> keys = new ArrayList<>();
                for (String cursor = ""; cursor != null; ) {
                    var page = entries.queries().list(new Query(filter, 10, cursor));
                    page.rows().forEach(row -> keys.add(row.key()));
                    cursor = page.next();
                }
                assertThat(keys).hasSize(25).isSorted().doesNotHaveDuplicates();
            }
            List<Digest> asked = Entries.keys(Entries.many("src/other", 7, 10));
            assertThat(entries.queries().lacking(asked)).isEqualTo(asked.subList(5, 7));
        }
    }

    @Test
    void aMemberThatWasAwayBringsBackNothingPurgedOrRevoked() throws IOException {
        HubMessages.Secret secret;
        try (TeamEntries away = open("away")) {
            away.write("laptop", Entries.many("bad", 3, 10));
            away.write("ci", Entries.many("good", 2, 10));
            tokens("away").ensureAdmin(null);
            secret = tokens("away").create("laptop", Role.WRITE);
        }
        try (TeamEntries present = open("present")) {
            assertThat(present.purge(new Filter("", "", "", "laptop"))).isEqualTo(3);
            tokens("present").revoke("laptop");
        }
        for (List<String> order : List.of(List.of("away", "present"), List.of("present", "away"))) {
            forget();
            open(order.get(0)).close();
            try (TeamEntries entries = open(order.get(1))) {
                assertThat(entries.queries().count(Filter.ALL)).isEqualTo(2);
                assertThat(tokens("present").authenticate(secret)).isEmpty();
            }
        }
        assertThat(folder.resolve("away/ledger.json")).content().doesNotContain(secret.text());
    }

    @Test
    void aRevocationAndAPurgeOutliveAMergeThatSetsTheMapsBack() throws IOException {
        try (TeamEntries entries = open("a")) {
            var tokens = new TokenRegistry(opened);
            tokens.ensureAdmin(null);
            HubMessages.Secret secret = tokens.create("laptop", Role.WRITE);
            entries.write("ci", Entries.many("bad", 3, 10));
            var before = Map.of(
                    Members.LEDGER, Map.copyOf(member.getMap(Members.LEDGER)),
                    Members.ENTRIES, Map.copyOf(member.getMap(Members.ENTRIES)));
            tokens.revoke("laptop");
            entries.purge(new Filter("", "bad", "", ""));
            String saved = Files.readString(folder.resolve("a/ledger.json"));

            forget();
            before.forEach((name, values) -> member.getMap(name).putAll(values));
            assertThat(tokens.authenticate(secret)).isEmpty();
            assertThat(entries.read(Entries.keys(Entries.many("bad", 3, 10)))).isEmpty();
            new Reconciler(opened, entries, Terminal.standard()).reconcile();
            assertThat(entries.queries().count(Filter.ALL)).isZero();
            assertThat(tokens("b").authenticate(secret)).isEmpty();

            forget();
            opened.sync();
            assertThat(folder.resolve("a/ledger.json")).hasContent(saved);
        }
    }

    @Test
    void dropsWhatARevokedTokenWroteToAMemberThatWasCutOff() throws IOException {
        try (TeamEntries entries = open("a")) {
            var tokens = new TokenRegistry(opened);
            tokens.ensureAdmin(null);
            tokens.create("ci", Role.WRITE);
            entries.write("ci", List.of(Entries.of("before", "")));
            tokens.revoke("ci");
            await().pollDelay(Duration.ofMillis(3)).until(() -> true);
            entries.write("ci", List.of(Entries.of("between", "")));
            await().pollDelay(Duration.ofMillis(3)).until(() -> true);
            tokens.create("ci", Role.WRITE);
            entries.write("ci", List.of(Entries.of("after", "")));
            new Reconciler(opened, entries, Terminal.standard()).reconcile();
            assertThat(entries.queries().list(new Query(Filter.ALL, 10, "")).rows())
                    .extracting(row -> row.path())
                    .containsExactlyInAnyOrder("before", "after");
        }
    }

    @Test
    void aRevokedAdminSecretStaysRevokedAndANewOneLetsAnAdminBackIn() {
        var first = new HubMessages.Secret("first");
        TokenRegistry tokens = tokens("a");
        tokens.ensureAdmin("first");
        tokens.create("second", Role.ADMIN);
        tokens.revoke("admin");
        for (List<String> order : List.of(List.of("a", "fresh"), List.of("fresher", "a"))) {
            forget();
            order.forEach(name -> tokens(name).ensureAdmin("first"));
            assertThat(tokens(order.get(0)).authenticate(first)).isEmpty();
        }
        tokens.ensureAdmin("new");
        assertThat(tokens.authenticate(new HubMessages.Secret("new"))).isPresent();
        assertThat(tokens.isRevoked(first)).isTrue();
    }

    @Test
    void refusesAnEntryWhosePartsCannotAllStay() throws IOException {
        try (TeamEntries entries = open("a")) {
            StoredEntry large = Entries.of("large", "x".repeat(3 << 20));
            assertThatThrownBy(() ->
                            Parts.split(large, EntryCodec.encode(large), piece -> entries.write("ci", List.of(piece))))
                    .hasMessageContaining("no room");
            assertThat(entries.queries().count(Filter.ALL)).isZero();
        }
    }

    @Test
    void holdsItsBoundAgainstSmallEntriesAndLargeOnes() throws IOException {
        try (TeamEntries entries = open("a")) {
            entries.write("ci", Entries.many("small", 8000, 1000));
            assertThat(entries.ownShare().getOwnedEntryMemoryCost()).isBetween(1L << 20, 9L << 18);
            entries.write("ci", Entries.many("large", 40, 400_000));
            entries.trim();
            assertThat(entries.ownShare().getOwnedEntryMemoryCost()).isLessThan(9L << 18);
        }
    }

    @Test
    void remembersAProjectsRecentKeysAndForgetsOldOnes() {
        Digest project = Digest.of("app");
        List<Digest> old = Entries.keys(Entries.many("old", 100, 0));
        List<Digest> recent = Entries.keys(Entries.many("new", 100, 0));
        var projects = new ProjectKeys(member.getMap(Members.PROJECTS), options(folder));
        projects.note(new UsageReport(project, 100, old));
        projects.note(new UsageReport(project, 100, recent));
        projects.note(new UsageReport(project, 1, recent.subList(0, 1)));
        forget();
        projects.restore();
        assertThat(projects.recent(project)).containsAll(recent).hasSizeBetween(110, 125);
    }

    private static HubOptions options(Path dataDir) {
        return new HubOptions(dataDir, 2, Duration.ofDays(1), null);
    }

    private Ledger ledger(String name) {
        return new Ledger(member.getMap(Members.LEDGER), folder.resolve(name + "/ledger.json"));
    }

    private TokenRegistry tokens(String name) {
        return new TokenRegistry(ledger(name));
    }

    private TeamEntries open(String name) {
        Ledger ledger = ledger(name);
        opened = ledger;
        var entries = new TeamEntries(member.getMap(Members.ENTRIES), ledger, options(folder.resolve(name)));
        ledger.sync();
        entries.restore();
        new Reconciler(ledger, entries, Terminal.standard()).reconcile();
        return entries;
    }
}
