package dev.hearth.cache.team;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.FetchRequest;
import dev.hearth.cache.wire.KeyLists;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheMessages;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Entries on their way from the hub. One request streams all that the project's recent sessions used; whatever is
 * still missing after that is asked for in batches, each made of all that came up while the last was in flight.
 */
final class Downloads {
    /** How long a lookup may wait for entries that are still streaming in. Then compiling is the better bet. */
    private static final long LONGEST_WAIT_MILLIS = 3000;

    /** An edit compiles in a few milliseconds, and hardly ever gives text that the hub has seen. */
    private static final long HURRIED_WAIT_MILLIS = 10;

    private static final long STAKE_DIVISOR = 3;
    private static final long SLOW_FETCH_MILLIS = 300;
    private static final int MAX_IN_FLIGHT = 2;

    private final Context context;
    private final HubLink link;
    private final Map<Digest, StoredEntry> arrived = new HashMap<>();
    private final List<Lookup> awaitingStream = new ArrayList<>();
    private final List<Lookup> awaitingFetch = new ArrayList<>();
    private boolean prefetched;
    private boolean streaming;
    private boolean streamOverdue;
    private int inFlight;
    private long lastFetchMillis;
    private long wastedMillis;

    private record Lookup(List<Digest> keys, boolean mayAsk, Promise<List<StoredEntry>> reply) {}

    Downloads(Context context, HubLink link) {
        this.context = context;
        this.link = link;
    }

    boolean hasPrefetched() {
        return prefetched;
    }

    void prefetch(Future<Set<Long>> held, Supplier<Digest> project) {
        prefetched = true;
        streaming = true;
        held.compose(keys ->
                        link.run(hub -> hub.fetch(new FetchRequest(project.get(), keys, List.of()), this::receive)))
                .onComplete(ended -> {
                    streaming = false;
                    awaitingFetch.addAll(awaitingStream);
                    awaitingStream.clear();
                    fetch();
                });
    }

    Future<List<StoredEntry>> get(List<Digest> keys, boolean hurried, long worthMillis) {
        // A switch of branch looks like an edit, so a part of what slow work would cost is staked on the hub.
        long hurriedWait = Math.min(LONGEST_WAIT_MILLIS, Math.max(HURRIED_WAIT_MILLIS, worthMillis / STAKE_DIVISOR));
        boolean tooFar = hurried && (streaming || lastFetchMillis > hurriedWait);
        if (hasAll(keys) || !link.isUp() || tooFar || (streaming && streamOverdue)) {
            return Future.succeededFuture(present(keys));
        }
        var lookup = new Lookup(keys, worthMillis != CacheMessages.Get.IF_SENT_AHEAD, Promise.promise());
        long timer = context.owner().setTimer(hurried ? hurriedWait : LONGEST_WAIT_MILLIS, fired -> {
            if (!hurried && streaming && !arrived.isEmpty()) {
                streamOverdue = true;
            } else if (!hurried) {
                link.trip(HubException.slow());
            }
            answer(lookup);
        });
        (streaming ? awaitingStream : awaitingFetch).add(lookup);
        fetch();
        return lookup.reply().future().onComplete(done -> context.owner().cancelTimer(timer));
    }

    /** Gives up the entries that it holds. */
    List<StoredEntry> drain() {
        List<StoredEntry> entries = List.copyOf(arrived.values());
        arrived.clear();
        wastedMillis = 0;
        return entries;
    }

    boolean isBusy() {
        return streaming || inFlight > 0;
    }

    /** Called on the thread that reads the response. */
    private void receive(List<StoredEntry> entries) {
        context.runOnContext(unused -> {
            entries.forEach(stored -> arrived.put(stored.key(), stored));
            List<Lookup> served = awaitingStream.stream()
                    .filter(lookup -> hasAll(lookup.keys()))
                    .toList();
            awaitingStream.removeIf(lookup -> hasAll(lookup.keys()));
            served.forEach(this::answer);
        });
    }

    private void fetch() {
        if (awaitingFetch.isEmpty() || inFlight == MAX_IN_FLIGHT) {
            return;
        }
        List<Lookup> lookups = List.copyOf(awaitingFetch);
        awaitingFetch.clear();
        List<Digest> keys = lookups.stream()
                .filter(lookup -> lookup.mayAsk() && !lookup.reply().future().isComplete())
                .flatMap(lookup -> lookup.keys().stream())
                .filter(key -> !arrived.containsKey(key))
                .distinct()
                .limit(KeyLists.MAX_KEYS)
                .toList();
        if (keys.isEmpty()) {
            lookups.forEach(this::answer);
            return;
        }
        inFlight++;
        long startNanos = System.nanoTime();
        link.run(hub -> hub.fetch(FetchRequest.ofKeys(keys), this::receive)).onComplete(ended -> {
            inFlight--;
            weigh((System.nanoTime() - startNanos) / 1_000_000, present(keys));
            lookups.forEach(this::answer);
            fetch();
        });
    }

    /** A hub that always answers just in time would still cost that time at every level of the graph. */
    private void weigh(long millis, List<StoredEntry> found) {
        lastFetchMillis = millis;
        if (millis > SLOW_FETCH_MILLIS) {
            long savedMillis = found.stream()
                    .mapToLong(stored -> stored.entry().compileMicros() / 1000)
                    .sum();
            wastedMillis += Math.max(0, millis - savedMillis);
            if (wastedMillis > LONGEST_WAIT_MILLIS) {
                link.trip(HubException.slow());
            }
        }
    }

    private void answer(Lookup lookup) {
        lookup.reply().tryComplete(present(lookup.keys()));
    }

    private boolean hasAll(List<Digest> keys) {
        return arrived.keySet().containsAll(keys);
    }

    private List<StoredEntry> present(List<Digest> keys) {
        List<StoredEntry> found = new ArrayList<>(keys.size());
        for (Digest key : keys) {
            StoredEntry stored = arrived.get(key);
            if (stored != null) {
                found.add(stored);
            }
        }
        return found;
    }
}
