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
    private final List<Entry> entries;

    private record Entry(Hook hook, FilterMatcher id, FilterMatcher code) {}

    HookIndex(PluginSettings settings) {
        entries = settings.hooks().stream()
                .filter(hook -> hook.kind() != PluginSettings.Kind.RESOLVE)
                .map(hook -> new Entry(hook, new FilterMatcher(hook.id()), new FilterMatcher(hook.code())))
                .toList();
    }

    /** The hooks that may run: none, unless one of them matches the code as it is now. */
    List<Hook> hooksFor(Work work) {
        String id = work.id().toString();
        String code = work.code();
        List<Hook> hooks = new ArrayList<>();
        boolean anyStarts = false;
        for (Entry entry : entries) {
            if (isInTurn(entry.hook(), work) && entry.id().passes(id)) {
                hooks.add(entry.hook());
                anyStarts = anyStarts
                        || entry.hook().kind() == PluginSettings.Kind.LOAD
                        || (code != null && entry.code().passes(code));
            }
        }
        return anyStarts ? hooks : List.of();
    }

    boolean anyMatchesId(Work work) {
        return entries.stream()
                .anyMatch(entry -> isInTurn(entry.hook(), work)
                        && entry.id().passes(work.id().toString()));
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
