package dev.hearth.cache.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.cache.Entries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentLogTest {
    private static final long BOUND = 1 << 20;

    @TempDir
    Path folder;

    @Test
    void keepsTheLatestWriteAndRemovalAcrossRestarts() throws IOException {
        var kept = Entries.of("a.ts", "second");
        var removed = Entries.of("b.ts", "gone");
        try (var log = open()) {
            write(log, List.of(Entries.of("a.ts", "first"), removed));
        }
        try (var log = open()) {
            write(log, List.of(kept));
            log.removeIf(removed::equals);
        }
        try (var log = open()) {
            assertThat(log.read(Entries.keys(List.of(kept, removed)))).containsExactly(kept);
        }
    }

    @Test
    void letsTwoProcessesShareAFolder() throws IOException {
        List<StoredEntry> entries = Entries.many("f", 40, 100);
        try (var one = open();
                var other = open()) {
            for (int i = 0; i < entries.size(); i++) {
                write(i % 2 == 0 ? one : other, entries.subList(i, i + 1));
            }
        }
        try (var log = open()) {
            assertThat(log.read(Entries.keys(entries))).containsExactlyInAnyOrderElementsOf(entries);
        }
    }

    @Test
    void neverGivesAWrongEntryFromADamagedFile() throws IOException {
        List<StoredEntry> entries = Entries.many("f", 30, 50);
        try (var log = open()) {
            for (int i = 0; i < entries.size(); i += 10) {
                write(log, entries.subList(i, i + 10));
            }
        }
        Path file = files().get(0);
        byte[] whole = Files.readAllBytes(file);
        var random = new Random(1);
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 20_000) / 20; round++) {
            byte[] damaged = Arrays.copyOf(whole, round % 2 == 0 ? whole.length : 1 + random.nextInt(whole.length - 1));
            damaged[random.nextInt(round % 3 == 0 ? Math.min(150, damaged.length) : damaged.length)] ^=
                    (byte) (1 + random.nextInt(255));
            Files.write(file, damaged);
            try (var log = open()) {
                assertThat(log.read(Entries.keys(entries))).isSubsetOf(entries).hasSizeLessThan(entries.size());
            }
        }
    }

    @Test
    void keepsWhatCameBeforeATornWrite() throws IOException {
        List<StoredEntry> entries = Entries.many("f", 2, 500);
        try (var log = open()) {
            write(log, entries.subList(0, 1));
            write(log, entries.subList(1, 2));
        }
        byte[] whole = Files.readAllBytes(files().get(0));
        Files.write(files().get(0), Arrays.copyOf(whole, whole.length - 100));
        try (var log = open()) {
            assertThat(log.read(Entries.keys(entries))).containsExactly(entries.get(0));
        }
    }

    @Test
    void staysInsideItsBoundAndKeepsWhatIsStillRead() throws IOException {
        var hot = Entries.of("hot.ts", "hot");
        try (var log = open()) {
            write(log, List.of(hot));
            for (int round = 0; round < 500; round++) {
                write(log, Entries.many(round + "-", 10, 1000));
                if (log.isAgeing(hot.key())) {
                    write(log, log.read(List.of(hot.key())));
                }
            }
            assertThat(log.read(List.of(hot.key(), Entries.of("0-0", "").key())))
                    .containsExactly(hot);
        }
        assertThat(files().stream().mapToLong(file -> file.toFile().length()).sum())
                .isBetween(BOUND / 2, BOUND + 20_000);
    }

    @Test
    void goesOnAfterItsFolderIsDeleted() throws IOException {
        var later = Entries.of("later.ts", "later");
        try (var log = open()) {
            write(log, Entries.many("f", 1, 10));
            Files.delete(files().get(0));
            Files.delete(folder);
            write(log, List.of(later));
        }
        try (var log = open()) {
            assertThat(log.read(List.of(later.key()))).containsExactly(later);
        }
    }

    private SegmentLog open() {
        return new SegmentLog(folder, BOUND);
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    private static void write(SegmentLog log, List<StoredEntry> entries) throws IOException {
        log.write(entries.stream().collect(Collectors.toMap(StoredEntry::key, EntryCodec::encode)));
    }
}
