package dev.hearth.cache.hub;

import com.hazelcast.map.IMap;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * The few records that must never be lost or undone: tokens, revocations and purges.
 *
 * <p>Each member owns a whole copy, in memory and in a file, which only ever grows. The cluster's map merely carries
 * records between members, so it does no harm when a crash or a split-brain merge empties it or sets it back: {@link
 * #sync} fills it again. Two versions of a record are ranked the same way everywhere, and the higher one stays. So all
 * copies come to agree, in whatever order members meet. Any thread may call it.
 */
final class Ledger {
    static final String REVOKED = "revoked";
    static final String UNTIL = "until";

    private static final int VERSION = 1;
    private static final String WRITTEN_AT = "writtenAt";
    private static final String LOCK = "lock";

    /** The lease frees a lock whose release was lost in a split. */
    private static final long LOCK_SECONDS = 30;

    /** A revocation outranks its token, and a purge one that reaches less far, whatever the members' clocks say. */
    private static final Comparator<String> RANK = Comparator.<String, JsonObject>comparing(
                    JsonObject::new,
                    Comparator.<JsonObject, Boolean>comparing(record -> record.getBoolean(REVOKED, false))
                            .thenComparing(record -> record.getLong(UNTIL, 0L))
                            .thenComparing(Ledger::writtenAt))
            .thenComparing(Comparator.naturalOrder());

    private final IMap<String, String> shared;
    private final Path file;
    private final Map<String, String> own = new ConcurrentHashMap<>();
    private final AtomicLong revision = new AtomicLong();
    private long savedRevision = -1;

    /** Reads this member's file. */
    Ledger(IMap<String, String> shared, Path file) {
        this.shared = shared;
        this.file = file;
        readFile().forEach(this::learn);
    }

    /** Exchanges records with the cluster, in both directions, and saves what is new. */
    void sync() {
        Map<String, String> theirs = new HashMap<>();
        shared.entrySet().forEach(entry -> theirs.put(entry.getKey(), entry.getValue()));
        theirs.forEach(this::learn);
        try {
            save();
        } finally {
            own.forEach((key, record) -> {
                if (!record.equals(theirs.get(key))) {
                    publish(key, record);
                }
            });
        }
    }

    /** The number grows with every record that this member learns. */
    long revision() {
        return revision.get();
    }

    /** Asks the cluster too, so that what another member has just acknowledged holds here. */
    Optional<JsonObject> get(String key) {
        String theirs = shared.get(key);
        if (theirs != null) {
            learn(key, theirs);
        }
        return Optional.ofNullable(own.get(key)).map(JsonObject::new);
    }

    /** Reads this member's copy alone. */
    Map<String, JsonObject> startingWith(String prefix) {
        Map<String, JsonObject> found = new TreeMap<>();
        own.forEach((key, record) -> {
            if (key.startsWith(prefix)) {
                found.put(key, new JsonObject(record));
            }
        });
        return found;
    }

    /** Returns once the record is on this member's disk and in the cluster's map. */
    void put(String key, JsonObject record) {
        long earlier = get(key).map(Ledger::writtenAt).orElse(0L);
        String text = record.put(WRITTEN_AT, Math.max(earlier + 1, System.currentTimeMillis()))
                .encode();
        learn(key, text);
        try {
            save();
        } finally {
            publish(key, text);
        }
    }

    /** Runs a read followed by a write on fresh records, with no write of a reachable member in between. */
    <T> T exclusively(Supplier<T> change) {
        shared.lock(LOCK, LOCK_SECONDS, TimeUnit.SECONDS);
        try {
            sync();
            return change.get();
        } finally {
            unlock();
        }
    }

    static long writtenAt(JsonObject record) {
        return record.getLong(WRITTEN_AT, 0L);
    }

    private void unlock() {
        try {
            shared.unlock(LOCK);
        } catch (IllegalMonitorStateException expired) {
            // The lock only keeps names unique. The change is saved, and its caller must hear so.
        }
    }

    private synchronized void learn(String key, String record) {
        String known = own.get(key);
        if (known == null || (!known.equals(record) && RANK.compare(record, known) > 0)) {
            own.put(key, record);
            revision.incrementAndGet();
        }
    }

    private void publish(String key, String record) {
        String theirs = shared.putIfAbsent(key, record);
        while (theirs != null && RANK.compare(record, theirs) > 0 && !shared.replace(key, theirs, record)) {
            theirs = shared.putIfAbsent(key, record);
        }
    }

    private Map<String, String> readFile() {
        try {
            Optional<JsonObject> saved = TextFiles.read(file, file.toString()).map(JsonObject::new);
            if (saved.isPresent() && !Objects.equals(saved.get().getValue("version"), VERSION)) {
                throw new DecodeException("it is in another version's format");
            }
            JsonObject records =
                    saved.map(json -> json.getJsonObject("records")).orElseGet(JsonObject::new);
            Map<String, String> texts = new HashMap<>();
            records.fieldNames()
                    .forEach(key -> texts.put(key, records.getJsonObject(key).encode()));
            return texts;
        } catch (DecodeException | ClassCastException e) {
            throw new DiagnosticException(
                    file.toString(),
                    "cannot read the hub's tokens: " + e.getMessage(),
                    "restore the file from a backup, or delete the data folder to start afresh.");
        }
    }

    private synchronized void save() {
        if (savedRevision != revision.get()) {
            var all = new JsonObject();
            startingWith("").forEach(all::put);
            AtomicFiles.write(
                    file,
                    JsonObject.of("version", VERSION, "records", all).toBuffer().getBytes());
            savedRevision = revision.get();
        }
    }
}
