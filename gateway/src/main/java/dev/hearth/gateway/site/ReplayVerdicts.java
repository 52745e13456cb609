package dev.hearth.gateway.site;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Replay;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Acts on what came out otherwise behind the page: the page is updated, and the plugin is named and made opaque. */
final class ReplayVerdicts implements Replay.Listener {
    /** A difference may be an edit's that the watcher is about to report. */
    private static final long EDIT_WAIT_MS = 300;

    private final Vertx vertx;
    private final LiveSite live;
    private final Site site;
    private final Terminal terminal;
    private final Map<ModuleId, Boolean> differing = new LinkedHashMap<>();
    private long batchesBefore;

    ReplayVerdicts(Vertx vertx, LiveSite live, Site site, Terminal terminal) {
        this.vertx = vertx;
        this.live = live;
        this.site = site;
        this.terminal = terminal;
    }

    @Override
    public void moduleDiffers(ModuleId id, boolean wasSaved) {
        // Until it has been made again, no later start may take it.
        site.services().savedModules().forget(id);
        if (differing.isEmpty()) {
            batchesBefore = site.services().savedModules().batchesOfChanges();
            vertx.setTimer(EDIT_WAIT_MS, timer -> judge());
        }
        differing.put(id, wasSaved);
    }

    @Override
    public void pageDiffers(String file) {
        site.services().savedRequests().wake();
        demote(List.of(file), FilePaths.relative(site.settings().root(), Path.of(file)));
        site.reloadTabs("a plugin has changed the page");
    }

    private void judge() {
        List<ModuleNode> nodes = differing.keySet().stream()
                .flatMap(id -> site.graph().find(id).stream())
                .filter(ModuleNode::isLoaded)
                .toList();
        List<ModuleId> saved = differing.keySet().stream()
                .filter(id -> differing.getOrDefault(id, false))
                .toList();
        differing.clear();
        if (site.isReplaced()) {
            return;
        }
        if (!nodes.isEmpty()) {
            live.update(nodes);
        }
        if (!saved.isEmpty() && batchesBefore == site.services().savedModules().batchesOfChanges()) {
            demote(
                    saved.stream().map(ModuleId::toString).toList(),
                    saved.get(0).relativeTo(site.settings().root()));
            distrustCompilers(saved);
        }
    }

    private void demote(List<String> ids, String example) {
        if (site.settings().plugins().has(PluginSettings.Feature.SERVER)) {
            site.services()
                    .callPlugins(ScriptMessages.Entry.DEMOTE, example, JsonObject.of("ids", new JsonArray(ids)))
                    .onSuccess(reply ->
                            reply.getJsonArray("plugins").forEach(name -> warn("the plugin " + name, example)));
        }
    }

    private void distrustCompilers(List<ModuleId> ids) {
        site.services()
                .bus()
                .request(TransformMessages.OBSERVED, Nothing.NOTHING)
                .onSuccess(observed -> ids.stream()
                        .filter(observed.modules()::contains)
                        .forEach(id -> {
                            site.resumption().distrust(id);
                            warn(
                                    "a plugin of a compiler",
                                    id.relativeTo(site.settings().root()));
                        }));
    }

    private void warn(String who, String example) {
        terminal.warnOnce(
                who + " made another " + example + " than at the last start, from the same inputs. The page has"
                        + " been updated, and from now on that work is done at every start.");
    }
}
