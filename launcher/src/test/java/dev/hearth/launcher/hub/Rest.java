package dev.hearth.launcher.hub;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.cache.CacheOptions.Team;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.team.HubClient;
import dev.hearth.cache.team.HubConnection;
import dev.hearth.cache.wire.FetchRequest;
import dev.hearth.launcher.trial.Child;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.StepKey;
import io.vertx.core.json.JsonObject;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A caller of a hub, or of anything else that speaks HTTP. */
record Rest(String url, String token) {
    static final String ADMIN_TOKEN = "an-admin-token-for-the-tests";

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    HttpResponse<String> send(String method, String path, String type, byte[] body) {
        var request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(Child.PATIENCE)
                .header("content-type", type)
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        if (token != null) {
            request.header("authorization", "Bearer " + token);
        }
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    HttpResponse<String> api(String method, String route, String json) {
        return send(method, "/__hearth/api" + route, "application/json", json.getBytes(UTF_8));
    }

    String text(String path) {
        return send("GET", path, "text/plain", new byte[0]).body();
    }

    JsonObject get(String route) {
        return new JsonObject(api("GET", route, "").body());
    }

    Rest newToken(String name, String role) {
        String wanted = JsonObject.of("name", name, "role", role).encode();
        return new Rest(url, new JsonObject(api("POST", "/tokens", wanted).body()).getString("token"));
    }

    Team team() {
        return new Team(URI.create(url), token);
    }

    HubClient batches() {
        return new HubClient(new HubConnection(team(), Map.of()));
    }

    List<StoredEntry> fetch(List<Digest> keys) {
        List<StoredEntry> found = new ArrayList<>();
        batches().fetch(FetchRequest.ofKeys(keys), found::addAll);
        return found;
    }

    static StoredEntry entry(String path, String code) {
        var key = new StepKey("script", "1", path, Digest.of(path), Digest.of("options"), "");
        return StoredEntry.of(new CacheEntry(key, List.of(), code, Bytes.EMPTY, Bytes.EMPTY, 1000, "", 0), true);
    }
}
