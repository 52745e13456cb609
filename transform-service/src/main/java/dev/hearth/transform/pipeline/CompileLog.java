package dev.hearth.transform.pipeline;

import dev.hearth.protocol.cache.StepKey;
import dev.hearth.protocol.transform.TransformMessages.SlowFile;
import dev.hearth.protocol.transform.TransformMessages.Stats;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Counts and times the steps that had to run. */
public final class CompileLog {
    private static final int SLOWEST_KEPT = 10;

    private final MeterRegistry registry;
    private final Map<String, io.micrometer.core.instrument.Timer> timers = new HashMap<>();
    private final List<SlowFile> slowest = new ArrayList<>();
    private long compiled;

    public CompileLog(MeterRegistry registry) {
        this.registry = registry;
    }

    void add(StepKey key, long micros) {
        compiled++;
        timers.computeIfAbsent(key.step(), step -> registry.timer("hearth.compile", "step", step))
                .record(micros, TimeUnit.MICROSECONDS);
        if (slowest.size() < SLOWEST_KEPT
                || micros > slowest.get(SLOWEST_KEPT - 1).micros()) {
            slowest.removeIf(
                    file -> file.path().equals(key.path()) && file.step().equals(key.step()));
            slowest.add(new SlowFile(key.path(), key.step(), micros));
            slowest.sort(Comparator.comparingLong(SlowFile::micros).reversed());
            slowest.subList(Math.min(SLOWEST_KEPT, slowest.size()), slowest.size())
                    .clear();
        }
    }

    public Stats stats() {
        return new Stats(compiled, List.copyOf(slowest));
    }
}
