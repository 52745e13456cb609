package dev.hearth.gateway.hot;

import static java.util.stream.Collectors.joining;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes the HMR message that the tabs get for an update or a reload, and its line for the terminal. */
final class HmrMessages {
    private static final int MOST_EXPECTED = 8;

    private final HmrSite site;
    private final Tabs tabs;
    private final Terminal terminal;
    private final List<ModuleNode> dropped = new ArrayList<>();
    private long lastStamp;
    private boolean isExpected;

    HmrMessages(HmrSite site, Tabs tabs, Terminal terminal) {
        this.site = site;
        this.tabs = tabs;
        this.terminal = terminal;
    }

    /** The next update tells the tabs that this module has left the graph. */
    void drop(ModuleNode node) {
        dropped.add(node);
    }

    /** Those that have left the graph, of which no tab has been told yet. */
    List<ModuleNode> dropped() {
        return dropped;
    }

    /** Has packed pages ask for modules that are being compiled, which takes them about as long as the compiling. */
    void expect(Collection<ModuleNode> recompiling) {
        isExpected = site.isPacked() && !recompiling.isEmpty() && recompiling.size() <= MOST_EXPECTED;
        if (isExpected) {
            tabs.broadcast(
                    JsonObject.of("type", "expect", "urls", urlsOf(recompiling)).encode());
        }
    }

    /** What the pages have fetched is of one batch, and of no use for any later update. */
    void endExpectation() {
        isExpected = false;
    }

    /** {@code alreadyRun} is a module whose new version the tabs have. */
    void update(Propagation propagation, Set<ModuleNode> changed, @Nullable ModuleNode alreadyRun) {
        if (!propagation.deadEnd().isEmpty()) {
            reload("nothing accepts the change on the way "
                    + propagation.deadEnd().stream().map(this::nameOf).collect(joining(" → ")));
            return;
        }
        lastStamp = Math.max(lastStamp + 1, System.currentTimeMillis());
        List<ModuleNode> outdated = propagation.outdated().stream()
                .filter(node -> node != alreadyRun)
                .toList();
        outdated.forEach(node -> node.stamp(lastStamp));
        var updates = new JsonArray();
        for (Propagation.Boundary boundary : propagation.boundaries()) {
            updates.add(new JsonObject()
                    .put("type", boundary.accepted().id().has("direct") ? "css-update" : "js-update")
                    .put("path", site.urls().of(boundary.acceptor().id()))
                    .put("acceptedPath", site.urls().of(boundary.accepted().id()))
                    .put("timestamp", boundary.accepted().stamp()));
        }
        tabs.announce(message(updates)
                .put("changed", urlsOf(changed))
                .put("mayWait", dropped.isEmpty() && outdated.stream().allMatch(this::mayWait) && !outdated.isEmpty())
                .put("wasExpected", isExpected)
                .put("outdated", urlsOf(outdated))
                .put("pruned", urlsOf(dropped)));
        dropped.clear();
        terminal.info("update: " + namesOf(changed.isEmpty() ? outdated : changed));
    }

    /**
     * A sheet that is made from all modules keeps changing while a page loads, and the page can take it late instead of
     * reloading. Two importers could have been given two versions, of which the older might run last.
     */
    private boolean mayWait(ModuleNode node) {
        return site.services().savedModules().gatherers().include(node.id())
                && FileKinds.STYLES.contains(node.id().extension())
                && node.syntax().has(ModuleSyntax.Trait.ACCEPTS_SELF)
                && node.importers().size() == 1;
    }

    void reload(String reason) {
        dropped.clear();
        tabs.reload(reason);
    }

    void reloadPage(Path file) {
        terminal.info("reload: " + nameOf(file) + " changed");
        tabs.announce(new JsonObject()
                .put("type", "full-reload")
                .put("path", site.urls().ofAsset(ModuleId.of(file))));
    }

    void swapSheet(Path sheet) {
        String url = site.urls().ofAsset(ModuleId.of(sheet));
        tabs.announce(message(JsonArray.of(JsonObject.of(
                "type", "css-update", "path", url, "acceptedPath", url, "timestamp", System.currentTimeMillis()))));
    }

    private static JsonObject message(JsonArray updates) {
        return new JsonObject().put("type", "update").put("updates", updates);
    }

    private JsonArray urlsOf(Collection<ModuleNode> nodes) {
        return new JsonArray(
                nodes.stream().map(node -> site.urls().of(node.id())).toList());
    }

    String namesOf(Collection<ModuleNode> nodes) {
        String first = nodes.stream().limit(3).map(this::nameOf).distinct().collect(joining(", "));
        return nodes.size() > 3 ? first + " and " + (nodes.size() - 3) + " more" : first;
    }

    String nameOf(ModuleNode node) {
        // Such a module's id only looks like a path, and may lie outside the project.
        return node.id().isFile() && site.services().savedModules().gatherers().include(node.id())
                ? node.id().toString().replace(FilePaths.slashed(site.settings().root()) + "/", "")
                : node.id().relativeTo(site.settings().root());
    }

    String nameOf(Path file) {
        return FilePaths.relative(site.settings().root(), file);
    }
}
