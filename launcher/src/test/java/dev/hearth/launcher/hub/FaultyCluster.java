package dev.hearth.launcher.hub;

import static java.util.stream.Collectors.joining;

import dev.hearth.launcher.Main;
import dev.hearth.launcher.trial.Child;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** Three hubs, each a process, that reach each other only through relays. Any of them can be made to fail. */
final class FaultyCluster implements AutoCloseable {
    static final int SIZE = 3;

    /** A member counts as gone after this much silence. The shipped 20 seconds would allow few faults a minute. */
    static final int SILENCE_SECONDS = 4;

    private static final int HTTP_PORT = 5180;
    private static final int MEMBER_PORT = 5701;
    private static final int RELAY_PORT = 5801;

    private final Loopback loopback = new Loopback();
    private final Vertx vertx = Vertx.vertx();
    private final NetClient client = vertx.createNetClient();
    private final Child[] members = new Child[SIZE];
    private final Set<Set<Integer>> cuts = ConcurrentHashMap.newKeySet();
    private final Set<Link> links = ConcurrentHashMap.newKeySet();
    private final Path folder;

    private record Link(Set<Integer> ends, NetSocket in, NetSocket out) {}

    FaultyCluster(Path folder) {
        this.folder = folder;
        for (int i = 0; i < SIZE; i++) {
            int target = i;
            vertx.createNetServer()
                    .connectHandler(socket -> relay(socket, target))
                    .listen(RELAY_PORT, loopback.address(i))
                    .await();
        }
    }

    Rest hub(int index, String token) {
        return new Rest("http://" + loopback.address(index) + ":" + HTTP_PORT, token);
    }

    Path ledger(int index) {
        return folder.resolve("m" + index + "/ledger.json");
    }

    void start(int index) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-Djava.util.concurrent.ForkJoinPool.common.parallelism=2",
                "-Dhazelcast.local.publicAddress=" + relayOf(index),
                "-Dhazelcast.heartbeat.interval.seconds=1",
                "-Dhazelcast.max.no.heartbeat.seconds=" + SILENCE_SECONDS,
                "-Dhazelcast.operation.call.timeout.millis=" + SILENCE_SECONDS * 750,
                "-Dhazelcast.merge.first.run.delay.seconds=1",
                "-Dhazelcast.merge.next.run.delay.seconds=2"));
        command.addAll(List.of(Child.LIGHT_JVM.split(" ")));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName(), "hub"));
        command.addAll(List.of("--host", loopback.address(index), "--cluster-host", loopback.address(index)));
        command.addAll(List.of("--data-dir", folder.resolve("m" + index).toString()));
        command.addAll(List.of(
                "--members", IntStream.range(0, SIZE).mapToObj(this::relayOf).collect(joining(","))));
        members[index] = new Child(folder, Map.of("HEARTH_HUB_ADMIN_TOKEN", Rest.ADMIN_TOKEN), command);
    }

    void awaitReady(int index) {
        members[index].awaitPrinted("ready at");
    }

    void kill(int index) {
        members[index].close();
    }

    void setPaused(int index, boolean paused) {
        signal(index, paused ? "STOP" : "CONT");
    }

    /** Has each member print its threads' stacks. */
    void dumpThreads() {
        IntStream.range(0, SIZE).forEach(i -> signal(i, "QUIT"));
        IntStream.range(0, SIZE).forEach(i -> members[i].awaitPrinted("JNI global refs"));
    }

    private void signal(int index, String name) {
        String kill = "kill -" + name + " " + members[index].pid();
        new Child(folder, Map.of(), List.of("sh", "-c", kill)).exitsWith(0);
    }

    /** From now on the bytes between the two vanish, as they do when a cable is pulled. */
    void cut(int one, int other) {
        cuts.add(Set.of(one, other));
    }

    /** Connections that have lost bytes are reset, as TCP would do. */
    void reconnect() {
        synchronized (cuts) {
            List.copyOf(links).stream()
                    .filter(link -> cuts.contains(link.ends()))
                    .forEach(this::drop);
            cuts.clear();
        }
    }

    String printed() {
        return IntStream.range(0, SIZE)
                .mapToObj(i -> "member " + i + ":\n" + members[i].printed())
                .collect(joining("\n"));
    }

    @Override
    public void close() {
        for (Child member : members) {
            if (member != null) {
                member.close();
            }
        }
        vertx.close().await();
    }

    private String relayOf(int index) {
        return loopback.address(index) + ":" + RELAY_PORT;
    }

    /** A member calls from its own address, which tells the relay whose connection this is. */
    private void relay(NetSocket in, int target) {
        int source = IntStream.range(0, SIZE)
                .filter(i -> loopback.address(i).equals(in.remoteAddress().hostAddress()))
                .findFirst()
                .orElseThrow();
        Set<Integer> ends = Set.copyOf(List.of(source, target));
        in.pause();
        client.connect(MEMBER_PORT, loopback.address(target))
                .onFailure(refused -> in.close())
                .onSuccess(out -> {
                    var link = new Link(ends, in, out);
                    links.add(link);
                    forward(link, in, out);
                    forward(link, out, in);
                    in.resume();
                });
    }

    private void forward(Link link, NetSocket from, NetSocket to) {
        from.exceptionHandler(reset -> drop(link)).closeHandler(closed -> drop(link));
        from.handler(bytes -> {
            // A connection that lost bytes must never carry more, which no real one would.
            synchronized (cuts) {
                if (links.contains(link) && !cuts.contains(link.ends())) {
                    to.write(bytes);
                }
            }
        });
    }

    private void drop(Link link) {
        links.remove(link);
        link.in().close();
        link.out().close();
    }
}
