package dev.hearth.transform.pipeline;

import dev.hearth.protocol.cache.StepKey;
import dev.hearth.protocol.transform.TransformMessages.SlowFile;
import dev.hearth.protocol.transform.TransformMessages.Stats;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** Counts and times the steps that had to run, and remembers what steps cost. */
public final class CompileLog {
    private static final int SLOWEST_KEPT = 10;
    private static final long SLOW_MICROS = 50_000;

    /** A step that has neither run nor been hit may have to start an engine first. */
    private static final long UNKNOWN_MICROS = 400_000;

    private final MeterRegistry registry;
    private final Map<String, io.micrometer.core.instrument.Timer> timers = new HashMap<>();
    private final List<SlowFile> slowest = new ArrayList<>();
    private final Map<String, Long> microsByStep = new TreeMap<>();
    private final Map<String, Long> uncachedByStep = new TreeMap<>();
    private final Map<String, LongSummaryStatistics> costsByStep = new HashMap<>();
    private final Map<String, Long> slowCosts = new HashMap<>();
    private long compiled;
    private long uncached;

    public CompileLog(MeterRegistry registry) {
        this.registry = registry;
    }

    void add(StepKey key, long micros) {
        compiled++;
        noteCost(key, micros);
        time(key.step(), key.path(), micros);
    }

    /** For a step whose output could not be stored. */
    void addUncached(String step, String path, long micros) {
        uncached++;
        time(step, path, micros);
        uncachedByStep.merge(step, micros, Long::sum);
    }

    void noteCost(StepKey key, long micros) {
        costsByStep
                .computeIfAbsent(key.step(), step -> new LongSummaryStatistics())
                .accept(micros);
        if (micros >= SLOW_MICROS) {
            slowCosts.put(key.step() + " " + key.path(), micros);
        }
    }

    /** What running a step on a file will probably cost. */
    long expectedMicros(StepKey key) {
        Long own = slowCosts.isEmpty() ? null : slowCosts.get(key.step() + " " + key.path());
        if (own != null) {
            return own;
        }
        LongSummaryStatistics costs = costsByStep.get(key.step());
        return costs != null ? (long) costs.getAverage() : key.step().equals("script") ? 0 : UNKNOWN_MICROS;
    }

    private void time(String step, String path, long micros) {
        microsByStep.merge(step, micros, Long::sum);
        timers.computeIfAbsent(step, unused -> registry.timer("hearth.compile", "step", step))
                .record(micros, TimeUnit.MICROSECONDS);
        if (slowest.size() < SLOWEST_KEPT
                || micros > slowest.get(SLOWEST_KEPT - 1).micros()) {
            slowest.removeIf(file -> file.path().equals(path) && file.step().equals(step));
            slowest.add(new SlowFile(path, step, micros));
            slowest.sort(Comparator.comparingLong(SlowFile::micros).reversed());
            slowest.subList(Math.min(SLOWEST_KEPT, slowest.size()), slowest.size())
                    .clear();
        }
    }

    public Stats stats() {
        return new Stats(
                compiled, List.copyOf(slowest), uncached, new TreeMap<>(uncachedByStep), new TreeMap<>(microsByStep));
    }
}
