package dev.hearth.launcher.hub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.cache.store.EntryCodec;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.team.HubConnection;
import dev.hearth.cache.wire.Frames;
import dev.hearth.cache.wire.UsageReport;
import dev.hearth.gateway.hub.HubGatewayVerticle.Endpoint;
import dev.hearth.launcher.trial.Child;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.cache.HubMessages.Role;
import dev.hearth.protocol.settings.ServerSettings.Https;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HubApiTest {
    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @Test
    void keepsALargeEntryInPartsThatAPurgeReaches() {
        Rest admin = hub.admin();
        StoredEntry large = Rest.entry("deps/atlas.js", "0123456".repeat(4_000_000));
        admin.batches().upload(List.of(large));
        List<StoredEntry> found = admin.fetch(List.of(large.key()));
        assertThat(found.stream().map(StoredEntry::key)).containsExactly(large.key());
        assertThat(found.get(0).entry().code().equals(large.entry().code())).isTrue();
        assertThat(found.get(0).entry().writer()).isEqualTo("admin");

        String part = admin.get("/cache/entries").getJsonArray("entries").stream()
                .map(JsonObject.class::cast)
                .filter(row -> row.getString("step").equals("part"))
                .findFirst()
                .orElseThrow()
                .getString("key");
        admin.api("DELETE", "/cache/entries/" + part, "");
        assertThat(admin.fetch(List.of(large.key())).size()).isZero();
        assertThat(admin.batches().report(new UsageReport(Digest.of("atlas"), 1, List.of(large.key()))))
                .containsExactly(large.key());
        admin.api("DELETE", "/cache/entries?path=deps/", "");
        assertThat(admin.get("/cache").getLong("entries")).isZero();
    }

    @Test
    void asksForTheRoleThatItsOpenApiDocumentNames() {
        JsonObject paths =
                new Rest(hub.admin().url(), null).get("/openapi.json").getJsonObject("paths");
        Map<Role, Rest> callers = Stream.of(Role.values())
                .collect(Collectors.toMap(role -> role, role -> hub.admin().newToken("a " + role, role.label())));
        for (String path : paths.fieldNames()) {
            for (String method : paths.getJsonObject(path).fieldNames()) {
                JsonArray security =
                        paths.getJsonObject(path).getJsonObject(method).getJsonArray("security");
                Function<Rest, Integer> status = caller -> caller.send(
                                method.toUpperCase(Locale.ROOT),
                                path.replaceAll("\\{.*}", "none"),
                                "text/plain",
                                new byte[0])
                        .statusCode();
                assertThat(status.apply(new Rest(hub.admin().url(), "wrong")))
                        .as(path)
                        .isEqualTo(security.isEmpty() ? 200 : 401);
                if (!security.isEmpty()) {
                    Role needed = Role.parse(security.getJsonObject(0)
                                    .getJsonArray("token")
                                    .getString(0))
                            .orElseThrow();
                    callers.forEach((role, caller) -> assertThat(status.apply(caller) == 403)
                            .as("%s %s as %s", method, path, role)
                            .isEqualTo(!role.allows(needed)));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        GET; /cache/entries?limit=many; ; 400
        GET; /cache/entries?cursor=x; ; 400
        DELETE; /cache/entries?wrtier=ci; ; 400
        DELETE; /cache/entries?writer=; ; 400
        DELETE; /cache/entries?search; ; 400
        DELETE; /cache/entries?path=&writer=; ; 400
        DELETE; /cache/entries?path=src&writer=; ; 400
        GET; /cache/entries/abc; ; 404
        GET; /nothing; ; 404
        POST; /tokens; {; 400
        POST; /tokens; []; 400
        POST; /tokens; {"name": "a", "role": "boss"}; 400
        POST; /tokens; {"name": "<b>", "role": "read"}; 400
        POST; /tokens; {"name": "admin", "role": "read"}; 409
        DELETE; /tokens/nobody; ; 404
        POST; /team/entries; {}; 415
        """)
    void answersAMistakeWithAProblem(String method, String route, String body, int status) {
        assertProblem(hub.admin().api(method, route, Objects.toString(body, "")), status);
    }

    @Test
    void refusesDamagedAndOversizedBatchesAndKeepsNothingOfThem() {
        byte[] good = EntryCodec.encode(Rest.entry("a.ts", "code"));
        byte[] damaged = Frames.withEndMark(Frames.encode(List.of(good, new byte[] {1, 2, 3, 4, 5})));
        assertProblem(upload(damaged), 400);
        assertProblem(upload(Frames.encode(List.of(good))), 400);
        assertProblem(upload(Frames.withEndMark(Frames.encode(List.of(new byte[25 << 20])))), 413);
        assertProblem(hub.admin().api("POST", "/tokens", " ".repeat(5000)), 413);
        assertThat(hub.admin().get("/cache").getLong("entries")).isZero();
    }

    @Test
    void refusesAnOversizedBodyBeforeItIsSent() throws IOException {
        try (var socket = new Socket("127.0.0.1", URI.create(hub.admin().url()).getPort())) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream()
                    .write(("POST /__hearth/api/team/entries HTTP/1.1\r\nHost: any.test\r\n" + "Authorization: Bearer "
                                    + Rest.ADMIN_TOKEN + "\r\nContent-Length: 99999999999\r\n\r\n")
                            .getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 413");
        }
    }

    @Test
    void signsEntriesAndShutsOutARevokedToken() {
        Rest writer = hub.admin().newToken("laptop 7", "write");
        StoredEntry entry = Rest.entry("a.ts", "const a = 1");
        writer.batches().upload(List.of(entry));
        assertThat(hub.admin().get("/cache/entries/" + entry.key()).getMap())
                .containsEntry("writer", "laptop 7")
                .containsEntry("code", "const a = 1");
        assertThat(hub.admin().get("/tokens").encode()).contains("laptop 7").doesNotContain(writer.token());
        hub.admin().api("DELETE", "/tokens/laptop%207", "");
        assertThatThrownBy(() -> writer.fetch(List.of(entry.key()))).hasMessage("refused the token");
    }

    @Test
    void hasNoMetricThatGrowsWithTheFiles() {
        Function<Integer, Long> seriesAfter = files -> {
            List<StoredEntry> entries = IntStream.range(0, files)
                    .mapToObj(i -> Rest.entry("f" + i, ""))
                    .toList();
            hub.admin().batches().upload(entries);
            hub.admin().fetch(entries.stream().map(StoredEntry::key).toList());
            return hub.admin().text("/__hearth/metrics").lines().count();
        };
        assertThat(seriesAfter.apply(1)).isEqualTo(seriesAfter.apply(600));
        assertThat(hub.admin().text("/__hearth/metrics"))
                .contains("hearth_cache_entries 600", "hearth_cache_members 1", "vertx_eventbus_sent_total{address=")
                .contains("hearth_bus_reply_seconds_count{address=\"hub.read\"}");
    }

    @Test
    void servesHttpsToALaptopBehindAProxyThatTrustsItsAuthority(@TempDir Path folder) throws Exception {
        Https https = certificateFor("hub.test", folder);
        Path authority = Files.writeString(folder.resolve("ca.pem"), https.certificate());
        try (Hub secure = SharedHub.start(new Endpoint("127.0.0.1", 0, https), folder.resolve("data"));
                var proxy = new Relay(line -> URI.create(secure.url()))) {
            var team = new Rest("https://hub.test", Rest.ADMIN_TOKEN).team();
            var doubting = new HubConnection(team, Map.of("HTTPS_PROXY", proxy.url()));
            assertThatThrownBy(() -> doubting.call("GET", "/cache", null)).hasMessageContaining("certificate");
            var trusting =
                    new HubConnection(team, Map.of("HTTPS_PROXY", proxy.url(), "HEARTH_TEAM_CA", "" + authority));
            assertThat(trusting.call("GET", "/cache", null).getInteger("members"))
                    .isOne();
            assertThat(proxy.requestLines()).contains("CONNECT hub.test:443 HTTP/1.1");
            assertThatThrownBy(() -> trusting.call("DELETE", "/tokens/admin", null))
                    .hasMessageContaining("last admin");
        }
    }

    private static Https certificateFor(String host, Path folder) throws Exception {
        Path file = folder.resolve("keys.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        new Child(
                        Map.of(),
                        List.of(
                                keytool,
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-alias",
                                "hub",
                                "-dname",
                                "CN=" + host,
                                "-ext",
                                "san=dns:" + host,
                                "-storepass",
                                "secret",
                                "-keystore",
                                file.toString()))
                .exitsWith(0);
        KeyStore store = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
        return new Https(
                pem("CERTIFICATE", store.getCertificate("hub").getEncoded()),
                pem("PRIVATE KEY", store.getKey("hub", "secret".toCharArray()).getEncoded()));
    }

    private static String pem(String label, byte[] bytes) {
        return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(bytes));
    }

    private HttpResponse<String> upload(byte[] batch) {
        return hub.admin().send("POST", "/__hearth/api/team/entries", HubMessages.BATCH_TYPE, batch);
    }

    private static void assertProblem(HttpResponse<String> response, int status) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(response.headers().firstValue("content-type")).contains("application/problem+json");
        assertThat(new JsonObject(response.body()).fieldNames()).contains("status", "detail", "fix");
    }
}
