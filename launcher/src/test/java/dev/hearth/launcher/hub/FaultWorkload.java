package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.team.HubException;
import dev.hearth.protocol.bytes.Digest;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Makes and revokes tokens, and writes and purges entries, and remembers what a hub acknowledged. An operation that got
 * no answer may or may not have happened, so nothing is expected of its token or entries.
 */
final class FaultWorkload {
    private final AtomicInteger names = new AtomicInteger();
    private final List<Token> live = new CopyOnWriteArrayList<>();
    private final List<Token> revoked = new CopyOnWriteArrayList<>();
    private final List<Folder> written = new CopyOnWriteArrayList<>();
    private final List<Folder> purged = new CopyOnWriteArrayList<>();
    private final Map<String, Integer> acknowledged = new ConcurrentHashMap<>();

    private record Token(String name, String secret) {}

    private record Folder(String path, List<Digest> keys) {}

    Map<String, Integer> acknowledged() {
        return new TreeMap<>(acknowledged);
    }

    void step(Rest admin, Random random) {
        try {
            switch (random.nextInt(4)) {
                case 0 -> create(admin);
                case 1 -> revoke(admin, random);
                case 2 -> write(admin);
                default -> purge(admin, random);
            }
        } catch (HubException | CompletionException unanswered) {
            // The member is down, or was killed in the middle of the request.
        }
    }

    /** Checks the latest of each kind of promise against one member. */
    void verify(Rest admin, int latest) {
        for (Token token : last(revoked, latest)) {
            assertThat(statusFor(admin, token)).as("revoked %s", token.name()).isEqualTo(401);
        }
        for (Token token : last(live, latest)) {
            assertThat(statusFor(admin, token)).as("live %s", token.name()).isEqualTo(200);
        }
        List<Folder> gone = last(purged, latest);
        assertThat(admin.fetch(
                        gone.stream().flatMap(folder -> folder.keys().stream()).toList()))
                .as("purged entries")
                .isEmpty();
        for (Folder folder : gone) {
            assertThat(admin.get("/cache/entries?path=" + folder.path()).getJsonArray("entries"))
                    .as("the listing of purged %s", folder.path())
                    .isEmpty();
        }
    }

    /** Checks that each revocation and purge is among a member's saved records. */
    void verifyLedger(JsonObject records) {
        for (Token token : revoked) {
            assertThat(records.getJsonObject(
                                    "token/" + Digest.of(token.secret()).hex(), new JsonObject())
                            .getBoolean("revoked"))
                    .as("the saved revocation of %s", token.name())
                    .isTrue();
        }
        assertThat(records.fieldNames().stream()
                        .map(key -> records.getJsonObject(key).getString("path"))
                        .toList())
                .containsAll(purged.stream().map(Folder::path).toList());
    }

    private void create(Rest admin) {
        String name = "t" + names.incrementAndGet();
        var answer = admin.api(
                "POST", "/tokens", JsonObject.of("name", name, "role", "write").encode());
        if (answer.statusCode() == 201) {
            live.add(new Token(name, new JsonObject(answer.body()).getString("token")));
            count("tokens made");
        }
    }

    private void revoke(Rest admin, Random random) {
        for (Token token : takeOne(live, random)) {
            int status = admin.api("DELETE", "/tokens/" + token.name(), "").statusCode();
            if (status == 204) {
                revoked.add(token);
                count("revocations");
            } else if (status == 404) {
                // This member is cut off from the one that made the token.
                live.add(token);
            }
        }
    }

    private void write(Rest admin) {
        String path = "f" + names.incrementAndGet() + "/";
        List<StoredEntry> entries =
                IntStream.range(0, 3).mapToObj(i -> Rest.entry(path + i, path)).toList();
        admin.batches().upload(entries);
        written.add(new Folder(path, entries.stream().map(StoredEntry::key).toList()));
        count("writes");
    }

    private void purge(Rest admin, Random random) {
        for (Folder folder : takeOne(written, random)) {
            if (admin.api("DELETE", "/cache/entries?path=" + folder.path(), "").statusCode() == 200) {
                purged.add(folder);
                count("purges");
            }
        }
    }

    private void count(String kind) {
        acknowledged.merge(kind, 1, Integer::sum);
    }

    /** A stock is left, so that most of what is taken dates from before the current fault. */
    private static <T> List<T> takeOne(List<T> items, Random random) {
        synchronized (items) {
            return items.size() < 6 ? List.of() : List.of(items.remove(random.nextInt(items.size())));
        }
    }

    private static int statusFor(Rest hub, Token token) {
        return new Rest(hub.url(), token.secret())
                .api("GET", "/cache/entries?limit=1&writer=nobody", "")
                .statusCode();
    }

    private static <T> List<T> last(List<T> items, int count) {
        List<T> copy = new ArrayList<>(items);
        return copy.subList(Math.max(0, copy.size() - count), copy.size());
    }
}
