package dev.hearth.gateway.site;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.transform.TransformMessages;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SlowStartTest {
    private static final PluginMessages.Timings NO_PLUGINS = new PluginMessages.Timings(List.of());

    @Test
    void aQuickStartGetsNoLine() {
        assertThat(SlowStart.lineFor(steps("script", 900), NO_PLUGINS, false)).isEmpty();
    }

    @Test
    void aStepIsNamedWithWhatWouldSpareIt() {
        assertThat(SlowStart.lineFor(steps("packages", 4200), NO_PLUGINS, false).orElseThrow())
                .contains("pre-bundling packages, with 4.2 s", "a hub");
    }

    @Test
    void anOpaquePluginIsNamedWithTheReason() {
        var plugins = new PluginMessages.Timings(
                List.of(
                        new PluginMessages.Timing("starter", "configResolved", 1, 9000),
                        new PluginMessages.Timing("slow", "load", 1, 2000),
                        new PluginMessages.Timing("slow", "transform", 9, 3000)),
                List.of(new PluginMessages.Grade("slow", "opaque", "it starts git")));

        assertThat(SlowStart.lineFor(steps("plugins", 5000), plugins, true).orElseThrow())
                .contains("the plugin slow, with 5.0 s", "it starts git", "cache.plugins");
    }

    private static TransformMessages.Stats steps(String step, long millis) {
        return new TransformMessages.Stats(1, List.of(), 0, Map.of(), Map.of(step, millis * 1000));
    }
}
