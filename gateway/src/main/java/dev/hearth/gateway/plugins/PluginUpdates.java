package dev.hearth.gateway.plugins;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.hot.HmrHooks;
import dev.hearth.gateway.site.Site;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.watch.WatchMessages.Change;
import io.vertx.core.Future;
import java.util.List;
import java.util.Set;

/**
 * Lets plugins choose which modules an update is for.
 *
 * @deprecated use {@link HmrHooks}
 */
@Deprecated
public final class PluginUpdates {
    private PluginUpdates() {}

    /** The modules for which pages get no update, and those for which they get one even if the code is the same. */
    public record Choice(Set<ModuleNode> withheld, Set<ModuleNode> forced) {
        public static final Choice NONE = new Choice(Set.of(), Set.of());
    }

    public static Future<Choice> ask(Site site, List<Change> changes, Terminal terminal) {
        return HmrHooks.ask(site, changes, terminal).map(choice -> new Choice(choice.withheld(), choice.forced()));
    }
}
