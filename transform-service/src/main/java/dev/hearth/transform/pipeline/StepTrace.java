package dev.hearth.transform.pipeline;

import dev.hearth.protocol.cache.CacheMessages.Tier;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What {@code --debug} says of one module: its costly steps, each with its cache tier and its time. */
public final class StepTrace {
    private final long started = System.nanoTime();
    private final StringJoiner steps = new StringJoiner(", ", ": ", "").setEmptyValue("");

    /** A step with no tier has run. */
    void add(String step, @Nullable Tier tier, long startedAtNanos) {
        String origin = tier == null ? "ran" : tier.name().toLowerCase(Locale.ROOT) + " cache";
        steps.add(step + " (" + origin + ", " + millisSince(startedAtNanos) + ")");
    }

    public String describe(String module) {
        return module.replace("\0", "") + ": compiled in " + millisSince(started) + steps;
    }

    private static String millisSince(long nanos) {
        return String.format(Locale.ROOT, "%.1f ms", (System.nanoTime() - nanos) / 1e6);
    }
}
