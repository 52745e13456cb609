package dev.hearth.cache.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.StepKey;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryStoreTest {
    private static final int ROOM_FOR_TWO = 2 * entry("a", 100).weight();

    private final MemoryStore store = new MemoryStore(ROOM_FOR_TWO);

    @Test
    void dropsTheEntryThatWasUsedLongestAgo() {
        store.put(List.of(entry("a", 100), entry("b", 100)));
        namesHeld("a");

        store.put(List.of(entry("c", 100)));

        assertThat(namesHeld("a", "b", "c")).containsExactly("a", "c");
    }

    @Test
    void countsAnEntryThatIsWrittenTwiceOnce() {
        store.put(List.of(entry("a", 100), entry("b", 100), entry("b", 100)));

        assertThat(namesHeld("a", "b")).containsExactly("a", "b");
    }

    @Test
    void keepsTheOthersWhenAnEntryIsLargerThanTheWholeStore() {
        store.put(List.of(entry("a", 100), entry("b", 100)));

        store.put(List.of(entry("b", ROOM_FOR_TWO)));

        assertThat(namesHeld("a", "b")).containsExactly("a");
    }

    private List<String> namesHeld(String... names) {
        List<Digest> keys = Stream.of(names).map(name -> entry(name, 0).key()).toList();
        return store.get(keys).result().stream()
                .map(stored -> stored.entry().key().path())
                .toList();
    }

    private static StoredEntry entry(String name, int length) {
        var key = new StepKey("script", "1", name, Digest.of(name), Digest.of(""), "");
        return StoredEntry.of(
                new CacheEntry(key, List.of(), "x".repeat(length), Bytes.EMPTY, Bytes.EMPTY, 0, "", 0), true);
    }
}
