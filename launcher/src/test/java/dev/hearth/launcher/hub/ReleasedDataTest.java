package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.cache.CacheOptions;
import dev.hearth.cache.store.SegmentLog;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.team.HubConnection;
import dev.hearth.cache.wire.FetchRequest;
import dev.hearth.cache.wire.KeyLists;
import dev.hearth.gateway.hub.HubGatewayVerticle.Endpoint;
import dev.hearth.launcher.trial.Trial;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Version 0.1.0 made the files in {@code release-0.1.0}: with the token "ci" it warmed a project of three scripts, it
 * revoked the token "gone", and it purged one script from the hub. The requests are that laptop's own bytes.
 */
class ReleasedDataTest {
    private static final Path RELEASED = Trial.CHECKOUT.resolve("launcher/src/test/resources/release-0.1.0");

    @TempDir
    Path folder;

    @Test
    void opensALocalCacheWhole() throws IOException {
        List<StoredEntry> entries = new ArrayList<>();
        try (var log = new SegmentLog(copy("local").resolve("entries"), 1 << 20)) {
            log.scan((stored, size) -> entries.add(stored));
        }
        assertThat(paths(entries)).containsExactlyInAnyOrder("src/main.ts", "src/word.ts", "src/dropped.ts");
        assertThat(entries)
                .allMatch(stored -> stored.key().equals(stored.entry().key().digest()))
                .anyMatch(stored -> stored.entry().code().contains("kept"));
    }

    @Test
    void opensAHubsFolderWholeAndServesALaptopOfThatVersion() throws IOException {
        var tokens = new Properties();
        try (InputStream in = Files.newInputStream(RELEASED.resolve("tokens.properties"))) {
            tokens.load(in);
        }
        try (Hub hub = SharedHub.start(new Endpoint("127.0.0.1", 0, null), copy("hub"))) {
            var admin = new Rest(hub.url(), Rest.ADMIN_TOKEN);
            var ci = new Rest(hub.url(), tokens.getProperty("ci"));
            assertThat(new Rest(hub.url(), tokens.getProperty("gone"))
                            .api("GET", "/cache", "")
                            .statusCode())
                    .isEqualTo(401);
            assertThat(paths(prefetch(ci))).containsExactlyInAnyOrder("src/main.ts", "src/word.ts");
            assertThat(prefetch(ci)).allMatch(stored -> stored.entry().writer().equals("ci"));

            assertThat(KeyLists.decode(replay(ci.team(), "usage"))).hasSize(1);
            replay(ci.team(), "entries");
            assertThat(prefetch(ci)).hasSize(3);
            assertThat(new HubConnection(admin.team(), Map.of())
                            .call("DELETE", "/cache/entries?path=src%2Fdropped&writer=", null)
                            .getInteger("purged"))
                    .isOne();
        }
    }

    private static List<StoredEntry> prefetch(Rest hub) throws IOException {
        List<StoredEntry> found = new ArrayList<>();
        hub.batches().fetch(FetchRequest.decode(request("fetch")), found::addAll);
        return found;
    }

    private static byte[] replay(CacheOptions.Team team, String route) throws IOException {
        return new HubConnection(team, Map.of()).postBatch(route, request(route), 60_000, InputStream::readAllBytes);
    }

    private static byte[] request(String route) throws IOException {
        return Files.readAllBytes(RELEASED.resolve("requests/" + route + ".bin"));
    }

    private static Stream<String> paths(List<StoredEntry> entries) {
        return entries.stream().map(stored -> stored.entry().key().path());
    }

    private Path copy(String name) throws IOException {
        try (Stream<Path> files = Files.walk(RELEASED.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(RELEASED.relativize(file)));
            }
        }
        return folder.resolve(name);
    }
}
