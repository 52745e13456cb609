package dev.hearth.launcher.hub;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.team.HubException;
import dev.hearth.launcher.trial.Child;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.bytes.Digest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** {@code -Dvictim=1} or {@code 2} kills a younger member in place of the oldest, which leads the cluster. */
@EnabledOnOs(OS.LINUX)
class FailoverTest {
    private static final int MEMBERS = 3;
    private static final int VICTIM = Integer.getInteger("victim", 0);

    @RegisterExtension
    final Trial trial = new Trial();

    private final Loopback loopback = new Loopback();
    private final Set<Digest> acknowledged = ConcurrentHashMap.newKeySet();
    private volatile boolean isWriting = true;

    @Test
    void killingAMemberUnderLoadLosesNoAcknowledgedEntry(@TempDir Path folder) {
        List<Child> members = new ArrayList<>();
        List<Rest> hubs = new ArrayList<>();
        for (int i = 0; i < MEMBERS; i++) {
            members.add(start(i, folder));
            hubs.add(new Rest(members.get(i).awaitPrinted("ready at (\\S+)"), Rest.ADMIN_TOKEN));
        }
        Rest survivor = hubs.get((VICTIM + 1) % MEMBERS);
        assertThat(survivor.get("/cache").getInteger("members")).isEqualTo(MEMBERS);
        String token = hubs.get(VICTIM).newToken("ci", "write").token();
        List<CompletableFuture<Void>> writers = hubs.stream()
                .map(hub -> CompletableFuture.runAsync(
                        () -> write(new Rest(hub.url(), token)), task -> new Thread(task).start()))
                .toList();
        try {
            await().atMost(Child.PATIENCE).until(() -> acknowledged.size() > 4000);
            members.get(VICTIM).close();
            int atKill = acknowledged.size();
            await().atMost(Child.PATIENCE).until(() -> acknowledged.size() > atKill + 2000);
        } finally {
            isWriting = false;
        }
        writers.forEach(CompletableFuture::join);
        assertThat(survivor.get("/cache").getInteger("members")).isEqualTo(MEMBERS - 1);
        assertThat(survivor.fetch(List.copyOf(acknowledged)).size()).isEqualTo(acknowledged.size());
    }

    private Child start(int index, Path folder) {
        var environment = Map.of("HEARTH_HUB_ADMIN_TOKEN", Rest.ADMIN_TOKEN, "HEARTH_JAVA_OPTIONS", Child.LIGHT_JVM);
        String all = IntStream.range(0, MEMBERS).mapToObj(loopback::address).collect(joining(","));
        return trial.keep(Child.hearth(
                environment,
                "hub",
                "--port",
                0,
                "--data-dir",
                folder.resolve("m" + index),
                "--members",
                all,
                "--cluster-host",
                loopback.address(index)));
    }

    private void write(Rest hub) {
        for (int batch = 0; isWriting; batch++) {
            String prefix = hub.url() + "/" + batch + "/";
            List<StoredEntry> entries = IntStream.range(0, 50)
                    .mapToObj(i -> Rest.entry(prefix + i, "x".repeat(500)))
                    .toList();
            try {
                hub.batches().upload(entries);
                entries.forEach(entry -> acknowledged.add(entry.key()));
            } catch (HubException unacknowledged) {
                if (unacknowledged.getMessage().contains("cannot be reached")) {
                    return;
                }
            }
        }
    }
}
