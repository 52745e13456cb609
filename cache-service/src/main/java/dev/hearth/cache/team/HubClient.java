package dev.hearth.cache.team;

import dev.hearth.cache.store.EntryCodec;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.FetchRequest;
import dev.hearth.cache.wire.Frames;
import dev.hearth.cache.wire.KeyLists;
import dev.hearth.cache.wire.Parts;
import dev.hearth.cache.wire.UsageReport;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.cache.HubMessages;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The three batch requests of a laptop. They block, and fail with a {@link HubException}. */
public final class HubClient {
    /** A page may be waiting for a fetch. Nobody waits for a write, which a busy hub may take long over. */
    private static final int FETCH_PATIENCE_MILLIS = 2500;

    private static final int WRITE_PATIENCE_MILLIS = 30_000;

    /** A hub that sends without end must not fill the laptop's memory. */
    private static final long MAX_FETCH_BYTES =
            Math.min(512 << 20, Runtime.getRuntime().maxMemory() / 4);

    private final HubConnection connection;

    public HubClient(HubConnection connection) {
        this.connection = connection;
    }

    /** Hands over checked entries as each frame comes. One that fails its check is left out. */
    public void fetch(FetchRequest request, Consumer<List<StoredEntry>> receiver) {
        List<StoredEntry> manifests = new ArrayList<>();
        stream(request, entries -> {
            List<StoredEntry> whole = new ArrayList<>(entries.size());
            entries.forEach(stored -> (Parts.listedBy(stored).isPresent() ? manifests : whole).add(stored));
            receiver.accept(whole);
        });
        long room = MAX_FETCH_BYTES;
        for (StoredEntry manifest : manifests) {
            Parts parts = Parts.listedBy(manifest).orElseThrow();
            if (parts.length() <= room) {
                room -= parts.length();
                parts.join(manifest, this::fetchPart).ifPresent(stored -> receiver.accept(List.of(stored)));
            }
        }
    }

    private Optional<StoredEntry> fetchPart(Digest key) {
        List<StoredEntry> found = new ArrayList<>();
        stream(FetchRequest.ofKeys(List.of(key)), found::addAll);
        return found.stream().findFirst();
    }

    private void stream(FetchRequest request, Consumer<List<StoredEntry>> receiver) {
        connection.postBatch("fetch", request.encode(), FETCH_PATIENCE_MILLIS, body -> {
            long received = 0;
            while (received < MAX_FETCH_BYTES) {
                Optional<List<byte[]>> frame = Frames.read(body);
                if (frame.isEmpty()) {
                    break;
                }
                receiver.accept(checked(frame.get()));
                received += Frames.FULL_BYTES / 64
                        + frame.get().stream().mapToLong(bytes -> bytes.length).sum();
            }
            return received;
        });
    }

    /** When this returns, the hub has made the entries safe. */
    public void upload(List<StoredEntry> entries) {
        offer(entries).values().stream().findFirst().ifPresent(refusal -> {
            throw refusal;
        });
    }

    /** Uploads what it can, and gives the reason for each entry that is too large. The hub has made the rest safe. */
    Map<Digest, HubException> offer(List<StoredEntry> entries) {
        Map<Digest, HubException> refused = new HashMap<>();
        List<byte[]> batch = new ArrayList<>();
        for (StoredEntry stored : entries) {
            byte[] encoded = EntryCodec.encode(stored);
            if (encoded.length <= Frames.MAX_ENTRY_BYTES) {
                batch.add(encoded);
            } else {
                postInParts(stored, encoded).ifPresent(refusal -> refused.put(stored.key(), refusal));
            }
        }
        post(batch);
        return refused;
    }

    private Optional<HubException> postInParts(StoredEntry stored, byte[] encoded) {
        String refusal = "did not take " + stored.entry().key().path() + " (" + (encoded.length >> 20) + " MB): ";
        if (encoded.length > Parts.MAX_WHOLE_BYTES) {
            return Optional.of(new HubException(
                    refusal + "an entry may hold " + (Parts.MAX_WHOLE_BYTES >> 20) + " MB",
                    "split the file, or name the largest packages in optimizeDeps.exclude."));
        }
        try {
            Parts.split(stored, encoded, piece -> post(List.of(EntryCodec.encode(piece))));
            return Optional.empty();
        } catch (HubException e) {
            if (e.isTooLarge()) {
                return Optional.of(new HubException(refusal + "it " + e.getMessage(), e.fix()));
            }
            throw e;
        }
    }

    private void post(List<byte[]> encoded) {
        byte[] batch = Frames.withEndMark(Frames.encode(encoded));
        connection.postBatch("entries", batch, WRITE_PATIENCE_MILLIS, InputStream::read);
    }

    /** Returns the keys that the hub has no entry for. */
    public List<Digest> report(UsageReport report) {
        return connection.postBatch(
                "usage",
                report.encode(),
                WRITE_PATIENCE_MILLIS,
                body -> KeyLists.decode(body.readNBytes(HubMessages.MAX_BATCH_BYTES)));
    }

    private static List<StoredEntry> checked(List<byte[]> encoded) {
        List<StoredEntry> entries = new ArrayList<>(encoded.size());
        MalformedDataException fault = null;
        for (byte[] bytes : encoded) {
            try {
                StoredEntry stored = EntryCodec.decodeForeign(bytes);
                // With no writer it would pass for this machine's own work, which a production build trusts.
                if (stored.isFromTeam()) {
                    entries.add(stored);
                }
            } catch (MalformedDataException e) {
                fault = e;
            }
        }
        if (fault != null && entries.isEmpty()) {
            throw fault;
        }
        return entries;
    }
}
