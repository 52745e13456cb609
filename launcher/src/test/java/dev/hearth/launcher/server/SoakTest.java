package dev.hearth.launcher.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import io.vertx.core.Vertx;
import io.vertx.core.http.WebSocketClient;
import io.vertx.junit5.VertxExtension;
import java.lang.management.ManagementFactory;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Edits must leave nothing behind. {@code -Dedits=2000} makes the full run. */
@ExtendWith(VertxExtension.class)
class SoakTest {
    private static final int EDITS = Integer.getInteger("edits", 500);
    private static final int WARM_UP_EDITS = 200;
    private static final long HEAP_SLACK = 3 << 20;
    /** The serial collector leaves megabytes of dead objects in place, in all but every fourth full collection. */
    private static final int COLLECTIONS = 4;

    @RegisterExtension
    final Trial trial = new Trial();

    private record Usage(long heap, long threads, long files) {
        static Usage now() {
            long heap = Long.MAX_VALUE;
            for (int i = 0; i < COLLECTIONS; i++) {
                System.gc();
                heap = Math.min(
                        heap,
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            }
            return new Usage(
                    heap,
                    ManagementFactory.getThreadMXBean().getThreadCount(),
                    ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
                            .getOpenFileDescriptorCount());
        }
    }

    @Test
    void heapThreadsAndFilesStayWhereTheyWere(Vertx vertx) throws InterruptedException {
        String source = "import.meta.hot.accept(); export const text = '%d" + "x".repeat(30_000) + "';";
        var project = trial.project().write("main.ts", source.formatted(0));
        RunningHearth server = trial.serve(project, PackMode.ALWAYS);
        server.get("/__hearth/load.js?m=/main.ts");
        BlockingQueue<String> updates = new LinkedBlockingQueue<>();
        WebSocketClient client = vertx.createWebSocketClient();
        client.connect(server.port(), "127.0.0.1", "/__hearth/socket").await().textMessageHandler(text -> {
            if (text.contains("js-update")) {
                updates.add(text);
            }
        });
        Usage early = Usage.now();
        for (int edit = 1; edit <= EDITS; edit++) {
            project.write("main.ts", source.formatted(edit));
            assertThat(updates.poll(Tab.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isNotNull();
            assertThat(server.get("/__hearth/load.js?m=/main.ts&alone").body()).contains("\"" + edit + "x");
            early = edit == WARM_UP_EDITS ? Usage.now() : early;
        }
        Usage late = Usage.now();
        client.close();
        System.out.println("after " + WARM_UP_EDITS + " edits: " + early + "; after " + EDITS + ": " + late);
        assertThat(updates).as("one save is one update").isEmpty();
        assertThat(late.heap()).isLessThan(early.heap() + HEAP_SLACK);
        assertThat(late.threads()).isLessThanOrEqualTo(early.threads() + 2);
        assertThat(late.files()).isLessThanOrEqualTo(early.files() + 4);
    }
}
