package dev.hearth.watcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.settings.WatchSettings;
import dev.hearth.protocol.watch.WatchMessages.Watch;
import dev.hearth.watcher.FolderEvents.Event;
import dev.hearth.watcher.FolderEvents.Type;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jimfs has the paths and letter case of Windows and macOS. The test sends the events that those systems would. */
class OtherSystemsTest {
    private final Map<Path, Consumer<List<Event>>> trees = new ConcurrentHashMap<>();
    private final List<String> changes = new CopyOnWriteArrayList<>();
    private FileSystem system;
    private Path root;
    private Watcher watcher;

    @AfterEach
    void close() throws IOException {
        if (watcher != null) {
            watcher.close().join();
            system.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Windows", "macOS"})
    void watchesOneTreeAndHearsOfAnySpelling(String name) throws IOException {
        start(name);
        write("src/Parts/Card.js", "one");
        watch(0, Stream.of("src/parts/card.js", "src/later/new.js"));
        assertThat(trees).containsOnlyKeys(root);

        send(write("src/Parts/Card.js", "two"), Type.WRITTEN);
        expect("EDITED src/parts/card.js");
        send(write("src/Later/New.js", "new").getParent(), Type.RENAMED);
        expect("CREATED src/later/new.js");
        Files.delete(root.resolve("src/Later/New.js"));
        send(root, Type.OVERFLOW);
        expect("DELETED src/later/new.js");

        Files.move(root, root.resolveSibling("old"));
        expect("DELETED src/parts/card.js");
        assertThat(trees).isEmpty();
        write("package.json", "{}");
        write("src/Parts/Card.js", "back");
        expect("CREATED src/parts/card.js");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Windows", "macOS"})
    void pollsFilesAndPackagesInAnySpelling(String name) throws IOException {
        start(name);
        watch(10, Stream.concat(IntStream.range(0, 100).mapToObj(i -> "f" + i), Stream.of("node_modules/a/b.js")));
        write("F99", "here");
        expect("CREATED f99");
        write("node_modules/a/b.js", "one");
        expect("CREATED node_modules/a/b.js");
        write("node_modules/a/b.js", "patched");
        expect("EDITED node_modules/a/b.js");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Windows", "macOS"})
    void aSnapshotSeesAnEditThatKeepsSizeAndTime(String name) throws IOException {
        start(name);
        Path file = write("src/word.js", "one");
        watch(0, Stream.of("src/word.js", "src/missing.js"));
        Bytes snapshot = await().until(() -> watcher.snapshot().join(), taken -> !taken.isEmpty());
        assertThat(Snapshots.stillHolds(snapshot, system)).isTrue();
        var time = Files.getLastModifiedTime(file);
        Files.setLastModifiedTime(write("src/word.js", "two"), time);
        assertThat(Snapshots.stillHolds(snapshot, system)).isFalse();
    }

    @Test
    void spellsWindowsPathsAndPluginIdsWithSlashes() throws IOException {
        start("Windows");
        Path file = root.resolve("src\\main.ts");
        assertThat(ModuleId.parse("c:\\work\\shop\\src\\main.ts?raw"))
                .isEqualTo(ModuleId.of(file).withQuery("raw"))
                .matches(ModuleId::isFile)
                .hasToString("C:/work/shop/src/main.ts?raw");
        assertThat(ModuleId.parse("\0virtual:a\\b").path()).isEqualTo("\0virtual:a\\b");
        assertThat(FilePaths.relative(system.getPath("c:\\WORK\\Shop"), file)).isEqualTo("src/main.ts");
        assertThat(FilePaths.relative(root, system.getPath("D:\\lib\\a.js"))).isEqualTo("D:/lib/a.js");
    }

    @Test
    void readsTheFlagsOfFsEvents() {
        var stream = new FsEventStream(Path.of("/shop"), unheard -> {});
        assertThat(Stream.of(0x11000, 0x10800, 0x5).map(flags -> stream.toEvent("/shop/a.js", flags)))
                .containsExactly(
                        new Event(Path.of("/shop/a.js"), Type.WRITTEN),
                        new Event(Path.of("/shop/a.js"), Type.RENAMED),
                        new Event(Path.of("/shop"), Type.OVERFLOW));
    }

    private void start(String name) throws IOException {
        system = Jimfs.newFileSystem(name.equals("Windows") ? Configuration.windows() : Configuration.osX());
        root = system.getPath("shop").toAbsolutePath();
        write("package.json", "{}");
        TreeEvents.Trees source = (top, listener) -> {
            trees.put(top, listener);
            return () -> trees.remove(top);
        };
        watcher = new Watcher(
                listener -> new TreeEvents(source, listener),
                new Terminal(changes::add, false),
                batch -> batch.changes()
                        .forEach(change -> changes.add(change.kind() + " " + FilePaths.relative(root, change.path()))));
    }

    private void watch(int pollMillis, Stream<String> names) {
        var reads = new Reads(names.map(root::resolve).toList(), List.of());
        watcher.watch(new Watch(reads, Long.MAX_VALUE, new WatchSettings(pollMillis, List.of(), List.of())))
                .join();
    }

    private void send(Path path, Type type) {
        trees.get(root).accept(List.of(new Event(path, type)));
    }

    private void expect(String change) {
        await().untilAsserted(() -> assertThat(changes).contains(change));
        changes.clear();
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        return Files.writeString(root.resolve(name), text);
    }
}
