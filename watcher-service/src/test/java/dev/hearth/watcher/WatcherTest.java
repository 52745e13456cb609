package dev.hearth.watcher;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.settings.TextPattern;
import dev.hearth.protocol.settings.WatchSettings;
import dev.hearth.protocol.watch.WatchMessages.Watch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WatcherTest {
    /** Later than every file's time, so that nothing counts as changed before it was watched. */
    private static final long JUST_READ = Long.MAX_VALUE;

    private static final long MORE_THAN_A_TICK_MILLIS = 20;

    private final BlockingQueue<String> changes = new LinkedBlockingQueue<>();
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private Path root;
    private Watcher watcher;

    @BeforeEach
    void create(@TempDir Path folder) throws IOException {
        root = folder.toRealPath();
        start(FolderEvents::open);
    }

    @AfterEach
    void close() {
        watcher.close().join();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20})
    void reportsTheLifeOfAFileInFoldersThatComeAndGo(int pollMillis) throws Exception {
        watch(new WatchSettings(pollMillis, List.of(), List.of()), JUST_READ, "a/b/word.js");
        write("a/b/word.js", "one");
        expect("CREATED a/b/word.js");
        write("a/b/word.js", "three");
        expect("EDITED a/b/word.js");
        Files.move(root.resolve("a"), root.resolve("away"));
        expect("DELETED a/b/word.js");
        write("a/b/word.js", "back");
        expect("CREATED a/b/word.js");
        write("a/b/word.js", "and again");
        expect("EDITED a/b/word.js");
    }

    @Test
    void answersThatAllIsReportedOnlyAfterThePendingBatch() throws Exception {
        write("word.js", "one");
        watch(WatchSettings.DEFAULTS, JUST_READ, "word.js");
        watcher.reported().join();
        // An emptied file is given time to be filled, so its batch stays pending.
        Files.writeString(root.resolve("word.js"), "");
        while (changes.isEmpty() && !watcher.inventory().join().isEmpty()) {
            Thread.onSpinWait();
        }
        watcher.reported().join();
        assertThat(changes).containsExactly("EDITED word.js");
    }

    @Test
    void takesASaveByRenameForOneEdit() throws Exception {
        write("word.js", "one");
        watcher.watch(new Watch(
                        new Reads(List.of(root.resolve("word.js")), List.of()), JUST_READ, WatchSettings.DEFAULTS))
                .join();
        write("word.js.tmp", "two");
        Files.move(root.resolve("word.js.tmp"), root.resolve("word.js"), StandardCopyOption.ATOMIC_MOVE);
        assertThat(next()).isEqualTo("EDITED word.js");
    }

    @Test
    void reportsANewNameInAWatchedFolder() throws Exception {
        write("pages/a.js", "a");
        watcher.watch(new Watch(
                        new Reads(List.of(), List.of(root.resolve("pages"))), JUST_READ, WatchSettings.DEFAULTS))
                .join();
        write("pages/b.js", "b");
        assertThat(next()).isEqualTo("EDITED pages");
    }

    @Test
    void seesALinkSwappedAndALinkedFileEdited() throws Exception {
        write("v1/index.js", "1");
        write("v2/index.js", "2");
        write("shared/env", "A=1");
        Files.createSymbolicLink(root.resolve("tool"), Path.of("v1"));
        Files.createSymbolicLink(root.resolve(".env"), Path.of("shared/env"));
        watch(WatchSettings.DEFAULTS, JUST_READ, "tool", "tool/index.js", ".env");
        Files.createSymbolicLink(root.resolve("next"), Path.of("v2"));
        Files.move(root.resolve("next"), root.resolve("tool"), StandardCopyOption.ATOMIC_MOVE);
        expect("EDITED tool");
        expect("EDITED tool/index.js");
        write("v2/index.js", "22");
        expect("EDITED tool/index.js");
        write("shared/env", "A=2");
        expect("EDITED .env");
    }

    @Test
    void reportsAChangeToAnEarlierReaderWhoAsksAfterALaterOne() throws Exception {
        long firstRead = System.currentTimeMillis();
        write("word.js", "new");
        write("pages/new.js", "new");
        var reads = new Reads(List.of(root.resolve("word.js")), List.of(root.resolve("pages")));
        watcher.watch(new Watch(reads, JUST_READ, WatchSettings.DEFAULTS)).join();
        assertThat(changes).isEmpty();

        var earlier = new Watch(reads, firstRead, WatchSettings.DEFAULTS);
        watcher.watch(earlier).join();
        watcher.watch(earlier).join();
        assertThat(changes).containsExactly("EDITED word.js", "EDITED pages");
    }

    @Test
    void reportsWhatChangedBetweenReadingAndWatching() throws Exception {
        write("src/edited.js", "new");
        long read = Instant.now().minus(1, ChronoUnit.MINUTES).toEpochMilli();
        watch(WatchSettings.DEFAULTS, read, "src/edited.js", "src/removed.js");
        assertThat(changes).containsExactly("EDITED src/edited.js", "DELETED src/removed.js");
    }

    @Test
    void tellsAMissingPathFromALostOneInAFolderThatWasHeard() throws Exception {
        write("lost.js", "text");
        watch(WatchSettings.DEFAULTS, JUST_READ, "marker.js");
        long read = timeAfter(1);
        Files.delete(root.resolve("lost.js"));
        write("marker.js", "text");
        expect("CREATED marker.js");
        watch(WatchSettings.DEFAULTS, read, "lost.js", "never.js");
        assertThat(changes).contains("DELETED lost.js").doesNotContain("DELETED never.js");
    }

    @Test
    void passesOverIgnoredPaths() throws Exception {
        var settings = new WatchSettings(0, List.of("**/made"), List.of(new TextPattern("\\.log$", "")));
        watch(settings, JUST_READ, "made/a.js", "a.log", "a.js");
        for (String name : List.of("made/a.js", "a.log", "a.js")) {
            write(name, "text");
        }
        assertThat(next()).isEqualTo("CREATED a.js");
    }

    @Test
    void losesNothingInAStormThatOverflowsTheQueue() throws Exception {
        String[] names = IntStream.range(0, 3000).mapToObj(i -> "f" + i).toArray(String[]::new);
        watch(WatchSettings.DEFAULTS, JUST_READ, names);
        for (String name : names) {
            write(name, "text");
        }
        await().until(() ->
                changes.stream().filter(it -> it.startsWith("CREATED")).count() == names.length);
    }

    @Test
    void looksAgainWhenEventsWereLost() throws Exception {
        Consumer<FolderEvents.Event> deliver = restartWithEventsByHand();
        watch(WatchSettings.DEFAULTS, JUST_READ, "a.js");
        write("a.js", "text");
        deliver.accept(new FolderEvents.Event(root, FolderEvents.Type.OVERFLOW));
        assertThat(next()).isEqualTo("CREATED a.js");
    }

    @ParameterizedTest
    @EnumSource(names = {"RENAMED", "OVERFLOW"})
    void reportsANewFolderWhoseEventComesAfterItIsWatched(FolderEvents.Type type) throws Exception {
        Consumer<FolderEvents.Event> deliver = restartWithEventsByHand();
        watch(WatchSettings.DEFAULTS, JUST_READ, "marker.js");
        long read = timeAfter(1);
        Path packages = Files.createDirectory(root.resolve("packages"));
        watch(WatchSettings.DEFAULTS, read, "packages");
        deliver.accept(new FolderEvents.Event(type == FolderEvents.Type.OVERFLOW ? root : packages, type));
        assertThat(next()).isEqualTo("EDITED packages");
    }

    @Test
    void reportsAFileWhoseFoldersRemovalIsHeardAfterItIsWatched() throws Exception {
        Consumer<FolderEvents.Event> deliver = restartWithEventsByHand();
        write("made/a.js", "text");
        watch(WatchSettings.DEFAULTS, JUST_READ, "marker.js");
        long read = timeAfter(1);
        Files.move(root.resolve("made"), root.resolve("away"));
        watch(WatchSettings.DEFAULTS, read, "made/a.js");
        deliver.accept(new FolderEvents.Event(root.resolve("made"), FolderEvents.Type.RENAMED));
        assertThat(next()).isEqualTo("DELETED made/a.js");
    }

    @Test
    void reportsOldFilesInAFolderThatWasMovedInBetweenReadingAndWatching() throws Exception {
        write("staged/deep/a.js", "text");
        write("still/b.js", "text");
        long read = timeAfter(MORE_THAN_A_TICK_MILLIS);
        Files.move(root.resolve("staged"), root.resolve("made"));
        write("still/unwatched.js", "text");
        watch(WatchSettings.DEFAULTS, read, "made/deep/a.js", "made/deep/gone.js", "still/b.js");
        assertThat(changes).containsExactly("EDITED made/deep/a.js", "DELETED made/deep/gone.js");
    }

    @Test
    void pollsWithOneWarningPastTheWatchLimit() throws Exception {
        close();
        start(heard -> {
            throw new IOException("User limit of inotify instances reached");
        });
        watch(WatchSettings.DEFAULTS, JUST_READ, "src/a.js");
        write("src/a.js", "text");
        expect("CREATED src/a.js");
        assertThat(warnings).singleElement().asString().contains("limit", "polled");
    }

    @Test
    void waitsLongerForAnEmptiedFileAndForAStorm() throws IOException {
        write("whole.js", "text");
        write("empty.js", "");
        var debouncer = new Debouncer();
        debouncer.record(new WatchedPath(root.resolve("whole.js"), null), true, 0);
        assertThat(debouncer.readyInMillis(5)).isZero();
        debouncer.record(new WatchedPath(root.resolve("empty.js"), null), true, 0);
        assertThat(debouncer.readyInMillis(20)).isPositive();
        assertThat(debouncer.readyInMillis(200)).isZero();
        for (int now = 200; now <= 1000; now += 10) {
            debouncer.record(new WatchedPath(root.resolve("whole.js"), null), true, now);
            assertThat(now < 250 || (debouncer.readyInMillis(now + 5) > 0) == (now < 1000))
                    .isTrue();
        }
    }

    private void start(FolderEvents.Source source) {
        watcher = new Watcher(
                source,
                new Terminal(warnings::add, false),
                batch -> batch.changes().forEach(it -> changes.add(it.kind() + " " + root.relativize(it.path()))));
    }

    /** The system's events are dropped. Gives the means to deliver one, once something is watched. */
    private Consumer<FolderEvents.Event> restartWithEventsByHand() {
        var listener = new AtomicReference<Consumer<List<FolderEvents.Event>>>();
        close();
        start(heard -> {
            listener.set(heard);
            return FolderEvents.open(lost -> {});
        });
        return event -> listener.get().accept(List.of(event));
    }

    /** Gives a time that is this far ahead, once it has passed. */
    private static long timeAfter(long millis) {
        long time = System.currentTimeMillis() + millis;
        await().until(() -> System.currentTimeMillis() > time);
        return time;
    }

    private void watch(WatchSettings settings, long since, String... names) {
        var reads = new Reads(Stream.of(names).map(root::resolve).toList(), List.of());
        watcher.watch(new Watch(reads, since, settings)).join();
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        Files.writeString(root.resolve(name), text);
    }

    private String next() throws InterruptedException {
        return requireNonNull(changes.poll(10, TimeUnit.SECONDS), "no change was reported");
    }

    /** On a busy machine one save may be reported twice. */
    private void expect(String change) throws InterruptedException {
        for (String next = next(); !next.equals(change); next = next()) {
            assertThat(next).startsWith("EDITED");
        }
    }
}
