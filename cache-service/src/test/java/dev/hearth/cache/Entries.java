package dev.hearth.cache;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.cache.StepKey;
import java.util.List;
import java.util.stream.IntStream;

/** Entries for tests. */
public final class Entries {
    private Entries() {}

    public static StoredEntry of(String path, String code) {
        return of(path, code, "");
    }

    /** The key goes by the path alone, so that a test can put other code under it. */
    public static StoredEntry of(String path, String code, String writer) {
        var key = new StepKey("script", "1", path, Digest.of(path), Digest.of("options"), "");
        var facts = List.of(new FileFact("../part.scss", FileFact.Kind.CONTENT, FileFact.MISSING));
        return StoredEntry.of(new CacheEntry(key, facts, code, Bytes.of("{}"), Bytes.EMPTY, 1500, writer, 1), true);
    }

    public static List<StoredEntry> many(String prefix, int count, int bytes) {
        return IntStream.range(0, count)
                .mapToObj(i -> of(prefix + i, "x".repeat(bytes)))
                .toList();
    }

    public static List<Digest> keys(List<StoredEntry> entries) {
        return entries.stream().map(StoredEntry::key).toList();
    }
}
