package dev.hearth.gateway.site;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Future;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** After a slow first page, names the largest cost in one line, with the way to be rid of it. */
final class SlowStart {
    private static final long SLOW_MILLIS = 2000;

    /** What a plugin does as it starts is never cached, so no advice would hold for that. */
    private static final Set<String> MODULE_HOOKS = Set.of("resolveId", "load", "transform");

    private final Terminal terminal;
    private boolean hasReported;

    SlowStart(Terminal terminal) {
        this.terminal = terminal;
    }

    void report(Bus bus) {
        if (hasReported) {
            return;
        }
        hasReported = true;
        Future<TransformMessages.Stats> steps = bus.request(TransformMessages.STATS, Nothing.NOTHING);
        Future<PluginMessages.Timings> plugins = bus.request(PluginMessages.TIMINGS, Nothing.NOTHING);
        Future<CacheMessages.Stats> cache = bus.request(CacheMessages.STATS, Nothing.NOTHING);
        Future.all(steps, plugins, cache)
                .onSuccess(all -> lineFor(
                                steps.result(),
                                plugins.result(),
                                !cache.result().team().isEmpty())
                        .ifPresent(terminal::info));
    }

    static Optional<String> lineFor(TransformMessages.Stats steps, PluginMessages.Timings plugins, boolean hasHub) {
        Map<String, Double> byPlugin = new HashMap<>();
        plugins.timings().stream()
                .filter(timing -> MODULE_HOOKS.contains(timing.hook()))
                .forEach(timing -> byPlugin.merge(timing.plugin(), timing.millis(), Double::sum));
        Map.Entry<String, Double> plugin =
                byPlugin.entrySet().stream().max(Map.Entry.comparingByValue()).orElse(Map.entry("", 0.0));
        Map.Entry<String, Long> step = steps.microsByStep().entrySet().stream()
                .filter(cost -> !cost.getKey().equals("plugins"))
                .max(Map.Entry.comparingByValue())
                .orElse(Map.entry("", 0L));
        double stepMillis = step.getValue() / 1000.0;
        double total = steps.microsByStep().values().stream()
                        .mapToLong(Long::longValue)
                        .sum()
                / 1000.0;
        if (Math.max(total, plugin.getValue()) < SLOW_MILLIS) {
            return Optional.empty();
        }
        String cached =
                "It is cached now" + (hasHub ? ", for the team too." : "; a hub would spare your teammates the wait.");
        if (stepMillis > plugin.getValue()) {
            String what = step.getKey().equals("packages") ? "pre-bundling packages" : "the " + step.getKey() + " step";
            boolean isUncached = steps.uncachedMicrosByStep().getOrDefault(step.getKey(), 0L) * 2 > step.getValue();
            return Optional.of(opening(what, stepMillis)
                    + (isUncached
                            ? "It runs plugins or functions with no profile; \"hearth cache why\" tells more for a"
                                    + " file."
                            : cached));
        }
        PluginMessages.Grade grade = plugins.grades().stream()
                .filter(row -> row.plugin().equals(plugin.getKey()))
                .findFirst()
                .orElse(new PluginMessages.Grade(plugin.getKey(), "known", ""));
        String advice = switch (grade.grade()) {
            case "opaque" ->
                "It runs at every start, as " + grade.reason()
                        + ". If its output depends only on each module, list it in cache.plugins.";
            case "observed" ->
                "It is cached now on this machine. If its output depends only on each module, list it in"
                        + " cache.plugins to share it with the team.";
            default -> cached;
        };
        return Optional.of(opening("the plugin " + plugin.getKey(), plugin.getValue()) + advice);
    }

    private static String opening(String what, double millis) {
        return String.format(Locale.ROOT, "The largest cost of this start was %s, with %.1f s. ", what, millis / 1000);
    }
}
