package dev.hearth.protocol.settings;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hooks that the config's plugins have, so that other services know when to ask plugin-service.
 *
 * @param generation differs for each evaluation of a config that holds live functions; otherwise empty
 * @param hooks in the order in which they run
 * @param routesBefore the paths under which plugins have middleware that runs before the built-in routes
 * @param routesAfter the same for middleware that runs when those found no file
 */
public record PluginSettings(
        String generation,
        List<Hook> hooks,
        List<String> routesBefore,
        List<String> routesAfter,
        List<Feature> features) {
    public static final PluginSettings NONE = ofGeneration("");

    public static PluginSettings ofGeneration(String generation) {
        return new PluginSettings(generation, List.of(), List.of(), List.of(), List.of());
    }

    public boolean has(Feature feature) {
        return features.contains(feature);
    }

    /** What plugins want to take part in, beyond their module hooks. */
    public enum Feature {
        /** Plugins are running, and are told of the server's port and of pages' custom events. */
        SERVER,
        RESOLVING,
        HTML,
        HOT_UPDATES,
        /** The middleware serves the whole project, module by module. */
        OWN_DELIVERY
    }

    /** The hooks that modules pass through. */
    public enum Kind {
        RESOLVE,
        LOAD,
        TRANSFORM
    }

    /** Where a hook stands among the built-in steps. */
    public enum Stage {
        PRE,
        /** A normal plugin that is listed before the plugin of Vue or Svelte, and so sees components as typed. */
        EARLY,
        NORMAL,
        POST
    }

    /** With no pattern to include, all is included. */
    public record Filter(List<TextPattern> include, List<TextPattern> exclude) {}

    /** The cache key is null unless the plugin or the user says that its work may be cached. */
    public record Hook(
            String plugin,
            Kind kind,
            Stage stage,
            Filter id,
            Filter code,
            @Nullable String cacheKey) {}
}
