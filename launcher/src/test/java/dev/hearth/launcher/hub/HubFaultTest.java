package dev.hearth.launcher.hub;

import static dev.hearth.launcher.hub.FaultyCluster.SILENCE_SECONDS;
import static dev.hearth.launcher.hub.FaultyCluster.SIZE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Members fail while every one of them is being written to. By default one round pauses a member, cuts one off and
 * kills one. {@code -Dminutes=30 -Dseed=7} adds rounds of random faults. The seed fixes the faults and each client's
 * choices, though not how they interleave.
 */
@EnabledOnOs(OS.LINUX)
class HubFaultTest {
    private static final long SEED = Long.getLong("seed", 1);
    private static final Duration LENGTH = Duration.ofMinutes(Long.getLong("minutes", 0));
    private static final Duration HEALING = Duration.ofMinutes(5);
    private static final int CHECKED_EACH_ROUND = 40;

    private final Random random = new Random(SEED);
    private final FaultWorkload workload = new FaultWorkload();
    private final Map<Fault, Integer> faults = new EnumMap<>(Fault.class);
    private final Map<Integer, Set<String>> savedKeys = new HashMap<>();
    private FaultyCluster cluster;
    private volatile boolean isWorking;

    private enum Fault {
        PAUSE,
        ISOLATE,
        KILL,
        CUT_ONE_LINK,
        ISOLATE_AND_KILL,
        KILL_ALL
    }

    @Test
    void keepsEveryAcknowledgedTokenRevocationAndPurge(@TempDir Path folder) throws IOException {
        try (var started = new FaultyCluster(folder)) {
            cluster = started;
            restart(0, 1, 2);
            awaitHealed(0);
            Instant end = Instant.now().plus(LENGTH);
            round(List.of(Fault.PAUSE, Fault.ISOLATE_AND_KILL));
            while (Instant.now().isBefore(end)) {
                round(random.ints(1 + random.nextInt(3), 0, Fault.values().length)
                        .mapToObj(i -> Fault.values()[i])
                        .toList());
            }
            for (int i = 0; i < SIZE; i++) {
                workload.verify(admin(i), Integer.MAX_VALUE);
            }
            assertThat(workload.acknowledged()).containsKeys("tokens made", "revocations", "writes", "purges");
        }
    }

    private void round(List<Fault> chosen) {
        isWorking = true;
        List<CompletableFuture<Void>> clients = new ArrayList<>();
        for (int i = 0; i < SIZE; i++) {
            Rest hub = admin(i);
            var choices = new Random(random.nextLong());
            clients.add(CompletableFuture.runAsync(() -> work(hub, choices), task -> new Thread(task).start()));
        }
        try {
            hold(2);
            chosen.forEach(this::inflict);
        } finally {
            isWorking = false;
        }
        clients.forEach(CompletableFuture::join);
        awaitHealed(CHECKED_EACH_ROUND);
        System.out.println("seed " + SEED + ": faults " + faults + ", acknowledged " + workload.acknowledged());
    }

    private void work(Rest hub, Random choices) {
        while (isWorking) {
            workload.step(hub, choices);
            LockSupport.parkNanos(Duration.ofMillis(LENGTH.isZero() ? 60 : 400).toNanos());
        }
    }

    private void inflict(Fault fault) {
        int victim = random.nextInt(SIZE);
        int next = (victim + 1) % SIZE;
        int seconds = SILENCE_SECONDS + (LENGTH.isZero() ? 3 : random.nextInt(-2, 9));
        faults.merge(fault, 1, Integer::sum);
        switch (fault) {
            case PAUSE -> {
                cluster.setPaused(victim, true);
                hold(seconds);
                cluster.setPaused(victim, false);
            }
            case KILL -> {
                cluster.kill(victim);
                hold(seconds / 2);
                restart(victim);
            }
            case KILL_ALL -> {
                IntStream.range(0, SIZE).forEach(cluster::kill);
                restart(victim);
                hold(2);
                restart(next, (next + 1) % SIZE);
            }
            default -> {
                cluster.cut(victim, next);
                if (fault != Fault.CUT_ONE_LINK) {
                    cluster.cut(victim, (next + 1) % SIZE);
                }
                hold(seconds);
                if (fault == Fault.ISOLATE_AND_KILL) {
                    cluster.kill(victim);
                    cluster.reconnect();
                    restart(victim);
                }
                cluster.reconnect();
            }
        }
    }

    private void restart(int... members) {
        IntStream.of(members).forEach(cluster::start);
        IntStream.of(members).forEach(cluster::awaitReady);
    }

    /** Once all three are one cluster again, each must keep every promise, and no ledger may have lost a record. */
    private void awaitHealed(int latest) {
        try {
            await().atMost(HEALING)
                    .pollInterval(Duration.ofSeconds(1))
                    .ignoreExceptions()
                    .untilAsserted(() -> assertThat(IntStream.range(0, SIZE).mapToObj(i -> admin(i).get("/cache")))
                            .allMatch(summary -> summary.getInteger("members", 0) == SIZE));
            await().atMost(Duration.ofMinutes(1))
                    .pollInterval(Duration.ofSeconds(1))
                    .ignoreExceptions()
                    .untilAsserted(() -> {
                        for (int i = 0; i < SIZE; i++) {
                            workload.verify(admin(i), latest);
                            workload.verifyLedger(savedRecords(i));
                        }
                    });
            for (int i = 0; i < SIZE; i++) {
                Set<String> keys = savedRecords(i).fieldNames();
                assertThat(keys).containsAll(savedKeys.getOrDefault(i, keys));
                savedKeys.put(i, keys);
            }
        } catch (IOException | RuntimeException e) {
            cluster.dumpThreads();
            throw new AssertionError("after " + faults + "\n" + cluster.printed(), e);
        }
    }

    private JsonObject savedRecords(int member) throws IOException {
        return new JsonObject(Files.readString(cluster.ledger(member))).getJsonObject("records");
    }

    private Rest admin(int member) {
        return cluster.hub(member, Rest.ADMIN_TOKEN);
    }

    /** A fault lasts for a time, as members can only notice it by their timeouts. */
    private static void hold(int seconds) {
        await().pollDelay(Duration.ofSeconds(seconds)).atMost(HEALING).until(() -> true);
    }
}
