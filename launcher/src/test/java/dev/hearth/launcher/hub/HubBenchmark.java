package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.FetchRequest;
import dev.hearth.launcher.trial.Child;
import dev.hearth.protocol.bytes.Digest;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Loads a hub on loopback and prints what it measured. It is no part of the test run:
 *
 * <pre>./hearth --version && mvn -pl launcher -am test -Dtest=HubBenchmark</pre>
 */
class HubBenchmark {
    private static final int DEVELOPERS = 20;
    private static final int ENTRIES = 5000;
    private static final int BOUND_MEGABYTES = 32;
    private static final int ENTRY_BYTES = 2000;

    private final Random random = new Random(1);

    @Test
    void run(@TempDir Path folder) {
        var environment = Map.of("HEARTH_HUB_ADMIN_TOKEN", Rest.ADMIN_TOKEN, "HEARTH_JAVA_OPTIONS", "-Xmx256m");
        try (Child process =
                Child.hearth(environment, "hub", "--port", 0, "--data-dir", folder, "--max-memory", BOUND_MEGABYTES)) {
            var hub = new Rest(process.awaitPrinted("ready at (\\S+)"), Rest.ADMIN_TOKEN);
            List<Digest> keys = upload(hub, "app", ENTRIES);
            for (String round : List.of("first", "second", "third")) {
                long start = System.nanoTime();
                IntStream.range(0, DEVELOPERS)
                        .mapToObj(developer ->
                                CompletableFuture.supplyAsync(() -> count(hub, keys), task -> new Thread(task).start()))
                        .toList()
                        .forEach(fetched -> assertThat(fetched.join()).isEqualTo(ENTRIES));
                System.out.printf(
                        "%s fetch by all: %,.0f entries a second%n", round, perSecond(DEVELOPERS * ENTRIES, start));
            }
            overfill(hub, process, folder);
        }
    }

    private void overfill(Rest hub, Child process, Path folder) {
        long start = System.nanoTime();
        long written = 0;
        double peak = 0;
        for (; written * ENTRY_BYTES < 10L * BOUND_MEGABYTES << 20; written += ENTRIES) {
            upload(hub, "more" + written, ENTRIES);
            Matcher bytes = Pattern.compile("(?m)^hearth_cache_bytes (\\S+)").matcher(hub.text("/__hearth/metrics"));
            peak = Math.max(peak, bytes.find() ? Double.parseDouble(bytes.group(1)) / (1 << 20) : Double.NaN);
        }
        System.out.printf("ten times the bound written: %,.0f entries a second%n", perSecond(written, start));
        System.out.printf("the map at its largest: %.1f MB, of %d%n", peak, BOUND_MEGABYTES);
        long disk = Stream.of(folder.resolve("entries").toFile().listFiles())
                .mapToLong(File::length)
                .sum();
        System.out.printf("on disk: %d MB%n", disk >> 20);
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        String histogram = new Child(Map.of(), List.of(jcmd, "" + process.pid(), "GC.class_histogram"))
                .exitsWith(0)
                .strip();
        System.out.printf(
                "live heap: %d MB%n", Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) >> 20);
        assertThat(peak).isLessThan(BOUND_MEGABYTES * 1.01);
        assertThat(process.printed()).doesNotContain("Error");
    }

    private static int count(Rest hub, List<Digest> keys) {
        var count = new AtomicInteger();
        hub.batches().fetch(FetchRequest.ofKeys(keys), entries -> count.addAndGet(entries.size()));
        return count.get();
    }

    private List<Digest> upload(Rest hub, String folder, int count) {
        List<StoredEntry> entries = IntStream.range(0, count)
                .mapToObj(i -> Rest.entry(folder + "/" + i + ".tsx", code()))
                .toList();
        for (int start = 0; start < count; start += 1000) {
            hub.batches().upload(entries.subList(start, start + 1000));
        }
        return entries.stream().map(StoredEntry::key).toList();
    }

    /** Compresses about as well as compiled code does. */
    private String code() {
        var code = new StringBuilder();
        while (code.length() < ENTRY_BYTES) {
            code.append("const v")
                    .append(Integer.toHexString(random.nextInt(1 << 16)))
                    .append(" = jsx(\"div\", { id: ")
                    .append(random.nextInt(1000))
                    .append(" });\n");
        }
        return code.toString();
    }

    private static double perSecond(long count, long startNanos) {
        return count * 1e9 / (System.nanoTime() - startNanos);
    }
}
