package dev.hearth.cache.hub;

import com.hazelcast.map.IMap;
import com.hazelcast.map.listener.EntryAddedListener;
import com.hazelcast.map.listener.EntryMergedListener;
import com.hazelcast.map.listener.EntryUpdatedListener;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * The few records that must never be lost or undone: tokens, revocations and purges. They live in a map, and every
 * member keeps all of them in a file. A record is never deleted, only replaced by a later one, so a member that was
 * away can't bring back what was revoked meanwhile.
 */
final class Ledger {
    private static final int VERSION = 1;
    private static final String WRITTEN_AT = "writtenAt";

    private final IMap<String, String> records;
    private final Path file;

    Ledger(IMap<String, String> records, Path file) {
        this.records = records;
        this.file = file;
    }

    /** Joins this member's file with the cluster's records, and returns the keys that the cluster had not known. */
    List<String> open(Executor saver) {
        List<String> news = new ArrayList<>();
        JsonObject saved = readFile();
        for (String key : saved.fieldNames()) {
            JsonObject own = saved.getJsonObject(key);
            String known = records.putIfAbsent(key, own.encode());
            if (known == null) {
                news.add(key);
            } else if (writtenAt(new JsonObject(known)) < writtenAt(own)) {
                records.replace(key, known, own.encode());
            }
        }
        records.addEntryListener((EntryAddedListener<String, String>) event -> saver.execute(this::save), false);
        records.addEntryListener((EntryUpdatedListener<String, String>) event -> saver.execute(this::save), false);
        records.addEntryListener((EntryMergedListener<String, String>) event -> saver.execute(this::save), false);
        save();
        return news;
    }

    Optional<JsonObject> get(String key) {
        return Optional.ofNullable(records.get(key)).map(JsonObject::new);
    }

    Map<String, JsonObject> startingWith(String prefix) {
        Map<String, JsonObject> found = new TreeMap<>();
        for (Map.Entry<String, String> entry : records.entrySet()) {
            if (entry.getKey().startsWith(prefix)) {
                found.put(entry.getKey(), new JsonObject(entry.getValue()));
            }
        }
        return found;
    }

    /** Returns once the record is on this member's disk. */
    void put(String key, JsonObject record) {
        long earlier = get(key).map(Ledger::writtenAt).orElse(0L);
        records.set(
                key,
                record.put(WRITTEN_AT, Math.max(earlier + 1, System.currentTimeMillis()))
                        .encode());
        save();
    }

    /** Runs a read followed by a write with no other member's in between. */
    <T> T exclusively(Supplier<T> change) {
        records.lock("lock");
        try {
            return change.get();
        } finally {
            records.unlock("lock");
        }
    }

    static long writtenAt(JsonObject record) {
        return record.getLong(WRITTEN_AT);
    }

    private JsonObject readFile() {
        try {
            Optional<JsonObject> saved = TextFiles.read(file, file.toString()).map(JsonObject::new);
            if (saved.isPresent() && !Objects.equals(saved.get().getValue("version"), VERSION)) {
                throw new DecodeException("it is in another version's format");
            }
            return saved.map(json -> json.getJsonObject("records")).orElseGet(JsonObject::new);
        } catch (DecodeException | ClassCastException e) {
            throw new DiagnosticException(
                    file.toString(),
                    "cannot read the hub's tokens: " + e.getMessage(),
                    "restore the file from a backup, or delete the data folder to start afresh.");
        }
    }

    private synchronized void save() {
        var all = new JsonObject();
        startingWith("").forEach(all::put);
        AtomicFiles.write(
                file,
                JsonObject.of("version", VERSION, "records", all).toBuffer().getBytes());
    }
}
