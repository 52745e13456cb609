package dev.hearth.protocol.settings;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The hooks that the config's plugins have, so that other services know when to ask plugin-service.
 *
 * @param generation differs for each evaluation of a config that holds live functions; otherwise empty
 * @param hooks in the order in which they run
 * @param routesBefore the paths under which plugins have middleware that runs before the built-in routes
 * @param routesAfter the same for middleware that runs when those found no file
 * @param configKey of the config's text and of what it read, the same in every checkout; empty with no generation
 * @param eras for each group of plugins, a token that stays the same from start to start while all that it read does
 */
public record PluginSettings(
        String generation,
        List<Hook> hooks,
        List<String> routesBefore,
        List<String> routesAfter,
        List<Feature> features,
        String configKey,
        Map<String, String> eras) {
    public static final PluginSettings NONE = ofGeneration("");

    public PluginSettings(
            String generation,
            List<Hook> hooks,
            List<String> routesBefore,
            List<String> routesAfter,
            List<Feature> features) {
        this(generation, hooks, routesBefore, routesAfter, features, "", Map.of());
    }

    public PluginSettings withKeys(String newConfigKey, Map<String, String> newEras) {
        return new PluginSettings(generation, hooks, routesBefore, routesAfter, features, newConfigKey, newEras);
    }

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

    /** How a hook's work is used again. */
    public enum Caching {
        /** A known plugin's, cached by module and shared with the team. */
        PURE,
        /** The same, but the plugin is then shown the module behind the page. */
        STATEFUL,
        /** A known plugin's that is cheap. It is kept only in the saved graph, but what is made from it is shared. */
        LIVE,
        /** It is kept in the saved graph, and checked behind the page. */
        OBSERVED,
        NEVER
    }

    /**
     * One hook of one plugin.
     *
     * @param cacheKey null unless its work is cached by module
     * @param group the package that made the plugin, or a family of the project's own plugins
     * @param gathers the ids of the virtual modules that the plugin may make from all the others
     */
    public record Hook(
            String plugin,
            Kind kind,
            Stage stage,
            Filter id,
            Filter code,
            @Nullable String cacheKey,
            String group,
            Caching caching,
            @Nullable Filter gathers) {
        public Hook(String plugin, Kind kind, Stage stage, Filter id, Filter code, @Nullable String cacheKey) {
            this(
                    plugin,
                    kind,
                    stage,
                    id,
                    code,
                    cacheKey,
                    plugin,
                    cacheKey == null ? Caching.NEVER : Caching.PURE,
                    null);
        }
    }
}
