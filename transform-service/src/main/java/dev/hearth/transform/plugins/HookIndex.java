package dev.hearth.transform.plugins;

import dev.hearth.protocol.plugin.FilterMatcher;
import dev.hearth.protocol.plugin.PluginMessages.Work;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.PluginSettings.Hook;
import dev.hearth.protocol.settings.PluginSettings.Stage;
import java.util.ArrayList;
import java.util.List;

/** The load and transform hooks with their filters compiled, to decide whether a module needs the engine at all. */
final class HookIndex {
    private final List<Entry> entries = new ArrayList<>();

    /** The index is the hook's place in the settings' list, by which the engine knows it too. */
    record Entry(int index, Hook hook, FilterMatcher id, FilterMatcher code) {
        boolean loads() {
            return hook.kind() == PluginSettings.Kind.LOAD;
        }

        /** Hooks whose work is stored in the same way can share a crossing. */
        boolean isCachedLike(Entry other) {
            return hook.caching() == other.hook.caching() || (hook.cacheKey() == null && other.hook.cacheKey() == null);
        }
    }

    HookIndex(PluginSettings settings) {
        for (int i = 0; i < settings.hooks().size(); i++) {
            Hook hook = settings.hooks().get(i);
            if (hook.kind() != PluginSettings.Kind.RESOLVE) {
                entries.add(new Entry(i, hook, new FilterMatcher(hook.id()), new FilterMatcher(hook.code())));
            }
        }
    }

    /** The hooks whose turn it is and whose filters let the id pass, in their order. */
    List<Entry> hooksFor(Work work) {
        String id = work.id().toString();
        List<Entry> hooks = new ArrayList<>();
        for (Entry entry : entries) {
            if (isInTurn(entry.hook(), work) && entry.id().passes(id)) {
                hooks.add(entry);
            }
        }
        return hooks;
    }

    private static boolean isInTurn(Hook hook, Work work) {
        Stage stage = hook.stage();
        Stage lastLoad = work.loadThrough();
        if (hook.kind() == PluginSettings.Kind.LOAD) {
            return lastLoad != null && stage.compareTo(lastLoad) <= 0;
        }
        return stage.compareTo(work.from()) >= 0 && stage.compareTo(work.through()) <= 0;
    }
}
