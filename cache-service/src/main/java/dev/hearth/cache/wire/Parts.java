package dev.hearth.cache.wire;

import dev.hearth.cache.store.EntryCodec;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.StepKey;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * An entry that is too large for a frame, cut into parts and a manifest. Both are ordinary entries with keys of their
 * own, so every store and every purge handles them, and a laptop that knows nothing of parts can't mistake one for the
 * whole. A hub files the manifest under the whole entry's key. The manifest holds the digest of all the bytes, so its
 * writer answers for them, whoever wrote the parts.
 *
 * @param whole the key of the entry that was cut up
 * @param content the digest of its encoded bytes
 * @param length how many of those there are
 */
public record Parts(Digest whole, String path, Digest content, int length) {
    /** A larger entry stays on the machine that made it. */
    public static final int MAX_WHOLE_BYTES = 320 << 20;

    public static final String MANIFEST_STEP = "in-parts";

    private static final String PART_STEP = "part";
    private static final String VERSION = "1";
    private static final int PART_BYTES = 4 << 20;

    /** Hands over each part, and then the manifest. They must be stored in that order. */
    public static void split(StoredEntry stored, byte[] encoded, Consumer<StoredEntry> sink) {
        CacheEntry entry = stored.entry();
        var parts = new Parts(stored.key(), entry.key().path(), Digest.of(encoded), encoded.length);
        for (int index = 0; index < parts.count(); index++) {
            int start = index * PART_BYTES;
            byte[] bytes = Arrays.copyOfRange(encoded, start, Math.min(encoded.length, start + PART_BYTES));
            sink.accept(entry(parts.keyOf(index), bytes, 0));
        }
        var key = new StepKey(
                MANIFEST_STEP, VERSION, parts.path, parts.whole, parts.content, String.valueOf(parts.length));
        sink.accept(entry(key, new byte[0], entry.compileMicros()));
    }

    /** Gives what a manifest describes, and nothing for any other entry. */
    public static Optional<Parts> listedBy(StoredEntry stored) {
        StepKey key = stored.entry().key();
        int length = key.step().equals(MANIFEST_STEP) ? wholeLength(stored) : 0;
        return length > 0 && length <= MAX_WHOLE_BYTES
                ? Optional.of(new Parts(key.input(), key.path(), key.options(), length))
                : Optional.empty();
    }

    /** Gives the size of the entry that a part or a manifest belongs to, and zero for any other entry. */
    public static int wholeLength(StoredEntry stored) {
        StepKey key = stored.entry().key();
        boolean isOurs = (key.step().equals(PART_STEP) || key.step().equals(MANIFEST_STEP))
                && key.versions().equals(VERSION)
                && key.reads().matches("\\d{1,9}");
        return isOurs ? Integer.parseInt(key.reads()) : 0;
    }

    /** Gives the key that a hub files an entry under. */
    public static Digest filedUnder(StoredEntry stored) {
        return listedBy(stored).map(Parts::whole).orElse(stored.key());
    }

    private int count() {
        return (length + PART_BYTES - 1) / PART_BYTES;
    }

    public List<Digest> keys() {
        return IntStream.range(0, count()).mapToObj(i -> keyOf(i).digest()).toList();
    }

    /** Puts the entry together again, with the manifest's writer and time. A missing or wrong part gives nothing. */
    public Optional<StoredEntry> join(StoredEntry manifest, Function<Digest, Optional<StoredEntry>> source) {
        byte[] encoded = new byte[length];
        for (int index = 0; index < count(); index++) {
            int start = index * PART_BYTES;
            Bytes bytes = source.apply(keyOf(index).digest())
                    .map(part -> part.entry().details())
                    .orElse(Bytes.EMPTY);
            if (bytes.length() != Math.min(PART_BYTES, length - start)) {
                return Optional.empty();
            }
            System.arraycopy(bytes.array(), 0, encoded, start, bytes.length());
        }
        try {
            return Optional.of(encoded)
                    .filter(bytes -> Digest.of(bytes).equals(content))
                    .map(EntryCodec::decodeForeign)
                    .filter(stored -> stored.key().equals(whole))
                    .map(stored -> stored.signed(
                            manifest.entry().writer(), manifest.entry().createdAt()));
        } catch (MalformedDataException damaged) {
            return Optional.empty();
        }
    }

    private StepKey keyOf(int index) {
        return new StepKey(PART_STEP, VERSION, path, content, Digest.of("part " + index), String.valueOf(length));
    }

    private static StoredEntry entry(StepKey key, byte[] payload, long compileMicros) {
        return StoredEntry.of(
                new CacheEntry(key, List.of(), "", Bytes.EMPTY, Bytes.wrap(payload), compileMicros, "", 0), true);
    }
}
