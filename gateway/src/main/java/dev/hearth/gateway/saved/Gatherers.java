package dev.hearth.gateway.saved;

import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.FilterMatcher;
import dev.hearth.protocol.settings.PluginSettings;
import java.io.File;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells the virtual modules that a plugin may make from all the others, such as a sheet of the classes that they use.
 */
public final class Gatherers {
    private final List<FilterMatcher> known = new ArrayList<>();
    private final List<FilterMatcher> others = new ArrayList<>();

    Gatherers(PluginSettings plugins) {
        for (PluginSettings.Hook hook : plugins.hooks()) {
            PluginSettings.Filter ids = hook.gathers();
            if (ids != null && hook.kind() == PluginSettings.Kind.LOAD) {
                (hook.caching() == PluginSettings.Caching.LIVE ? known : others).add(new FilterMatcher(ids));
            }
        }
    }

    public boolean include(ModuleId id) {
        return isKnown(id) || matches(others, id);
    }

    /** A profile says that it does no harm when such a module keeps what an edit has taken out of another. */
    public boolean isKnown(ModuleId id) {
        return matches(known, id);
    }

    public boolean anyKnown() {
        return !known.isEmpty();
    }

    private static boolean matches(List<FilterMatcher> filters, ModuleId id) {
        return !filters.isEmpty()
                && !id.path().startsWith(BuiltIns.PREFIX)
                && filters.stream().anyMatch(filter -> filter.passes(id.toString()))
                && !(id.isFile() && new File(id.path()).exists());
    }
}
