package dev.hearth.gateway.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.settings.WatchSettings;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.junit5.VertxExtension;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VertxExtension.class)
class WatchesTest {
    @Test
    void aFileIsNotCheckedAgainstTheTimeOfAnEarlierRead(Vertx vertx) {
        List<String> asked = askedOfTheWatcher(vertx, watches -> {
            watches.add(files("vite.config.js"), 1000);
            watches.add(files("main.js", "note.js"), 2000);
        });
        assertThat(asked).containsExactly("vite.config.js since 1000", "main.js since 2000", "note.js since 2000");
    }

    @Test
    void aFileReadTwiceIsCheckedAgainstItsFirstRead(Vertx vertx) {
        List<String> asked = askedOfTheWatcher(vertx, watches -> {
            watches.add(files("main.js", "shared.js"), 2000);
            watches.add(files("shared.js"), 1000);
        });
        assertThat(asked).containsExactlyInAnyOrder("shared.js since 1000", "main.js since 2000");
    }

    private static List<String> askedOfTheWatcher(Vertx vertx, Consumer<Watches> reading) {
        List<String> asked = new CopyOnWriteArrayList<>();
        Bus bus = Bus.open(vertx);
        bus.serve(WatchMessages.WATCH, watch -> {
                    watch.paths().files().forEach(file -> asked.add(file + " since " + watch.sinceMillis()));
                    return Future.succeededFuture(Nothing.NOTHING);
                })
                .await();
        Promise<Object> flushed = Promise.promise();
        vertx.runOnContext(unused -> {
            var watches = new Watches(vertx, bus, WatchSettings.DEFAULTS);
            reading.accept(watches);
            watches.flush().mapEmpty().onComplete(flushed);
        });
        flushed.future().await();
        return asked;
    }

    private static Reads files(String... names) {
        return new Reads(Stream.of(names).map(Path::of).toList(), List.of());
    }
}
