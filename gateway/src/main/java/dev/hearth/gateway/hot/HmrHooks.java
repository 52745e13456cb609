package dev.hearth.gateway.hot;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.link.GraphView;
import dev.hearth.gateway.link.LinkedSite;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.watch.WatchMessages.Change;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Lets plugins hear of changed files, and choose which modules the update is for. */
public final class HmrHooks {
    private HmrHooks() {}

    /**
     * What plugins chose. Every affected module is compiled again whatever they say, so that a reload is never stale.
     *
     * @param withheld modules for which pages get no update
     * @param forced modules for which they get one even if the code is the same
     */
    public record Choice(Set<ModuleNode> withheld, Set<ModuleNode> forced) {
        public static final Choice NONE = new Choice(Set.of(), Set.of());
    }

    /** A hook that fails is reported, and the update goes ahead without it. */
    public static Future<Choice> ask(LinkedSite site, List<Change> changes, Terminal terminal) {
        if (changes.isEmpty() || !site.settings().plugins().has(PluginSettings.Feature.HOT_UPDATES)) {
            return Future.succeededFuture(Choice.NONE);
        }
        Map<String, Set<ModuleNode>> affected = new HashMap<>();
        var list = new JsonArray();
        for (Change change : changes) {
            String file = FilePaths.slashed(change.path());
            Set<ModuleNode> nodes = site.graph().affectedBy(List.of(change));
            affected.put(file, nodes);
            list.add(new JsonObject()
                    .put("file", file)
                    .put("kind", change.kind().name())
                    .put("modules", GraphView.describe(nodes.stream(), site)));
        }
        String subject =
                FilePaths.relative(site.settings().root(), changes.get(0).path());
        return site.services()
                .callPlugins(ScriptMessages.Entry.FILES_CHANGED, subject, new JsonObject().put("changes", list))
                .map(reply -> choiceOf(reply.getJsonArray("choices"), affected, site))
                .onFailure(failure -> terminal.error(Diagnostic.from(subject, failure)))
                .otherwise(Choice.NONE);
    }

    private static Choice choiceOf(JsonArray choices, Map<String, Set<ModuleNode>> affected, LinkedSite site) {
        Set<ModuleNode> withheld = new HashSet<>();
        Set<ModuleNode> forced = new LinkedHashSet<>();
        Set<ModuleNode> kept = new HashSet<>();
        for (int i = 0; i < choices.size(); i++) {
            JsonObject choice = choices.getJsonObject(i);
            Set<ModuleNode> offered = requireNonNullElse(affected.remove(choice.getString("file")), Set.of());
            withheld.addAll(offered);
            GraphView.nodes(choice.getJsonArray("ids"), site)
                    .forEach(node -> (offered.contains(node) ? kept : forced).add(node));
        }
        affected.values().forEach(kept::addAll);
        withheld.removeAll(kept);
        withheld.removeAll(forced);
        return new Choice(withheld, forced);
    }
}
