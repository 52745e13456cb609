package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;

/** One developer's checkout, with a dev server that shares a hub, for the tests that change it at random. */
abstract class Checkout {
    final TinyProject project;

    private final Trial trial;
    private final SharedHub hub;
    private final PackMode pack;
    RunningHearth server;

    Checkout(Trial trial, SharedHub hub, PackMode pack) {
        this.trial = trial;
        this.hub = hub;
        this.pack = pack;
        this.project = trial.project(pack == PackMode.NEVER ? "native" : "packed");
    }

    /** Has a random one of the checkouts take each step, and gives the number of different pages that they saw. */
    static int walk(List<? extends Checkout> checkouts, int steps, Random random) {
        Set<Integer> pagesSeen = new HashSet<>();
        for (int step = 0; step < steps; step++) {
            if (step % 250 == 249) {
                System.out.println(Instant.now() + ": step " + (step + 1) + " of " + steps);
            }
            pagesSeen.add(checkouts
                    .get(random.nextInt(checkouts.size()))
                    .actAndCheck("step " + step + ": ")
                    .hashCode());
        }
        return pagesSeen.size();
    }

    /** Makes one change, checks what is served, and gives what it expected. The label starts a failure's message. */
    abstract Object actAndCheck(String label);

    void start() {
        server = trial.serve(project, pack, hub.admin().team());
    }

    /** Stops the server for a change, which says what it did. */
    String restartAround(Supplier<String> change) {
        server.close();
        String meanwhile = change.get();
        start();
        return "restart after " + meanwhile;
    }

    String write(String name, String text) {
        project.write(name, text);
        return "write " + name + ": " + text;
    }

    String toggle(String name, String text) {
        if (!exists(name)) {
            return write(name, text);
        }
        project.delete(name);
        return "delete " + name;
    }

    boolean exists(String name) {
        return Files.exists(project.root().resolve(name));
    }

    Map<String, String> servedWithNoCache() {
        return Served.withNoCache(project, pack);
    }

    static void awaitEqual(String description, Supplier<?> actual, Object expected) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(15))
                .atMost(Tab.PATIENCE)
                .untilAsserted(
                        () -> assertThat(actual.get()).as("%s", description).isEqualTo(expected));
    }
}
