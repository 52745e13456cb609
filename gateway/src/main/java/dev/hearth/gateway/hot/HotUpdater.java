package dev.hearth.gateway.hot;

import static java.util.stream.Collectors.joining;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.plugins.PluginUpdates;
import dev.hearth.gateway.site.Site;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.watch.WatchMessages.Change;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns one batch of changes into one message to the tabs: an update where modules accept it, or else a reload. */
public final class HotUpdater {
    /** Past this many modules, fetching each one anew is slower than loading the page. */
    private static final int MOST_CHANGED = 300;

    private final Site site;
    private final Tabs tabs;
    private final Terminal terminal;
    /** Modules whose new code no tab has yet, each with whether its old code accepts its own updates. */
    private final Map<ModuleNode, Boolean> unsent = new LinkedHashMap<>();

    private final List<ModuleNode> pruned = new ArrayList<>();
    private final Set<ModuleNode> invalidated = new HashSet<>();
    private long lastStamp;

    public HotUpdater(Site site, Tabs tabs, Terminal terminal) {
        this.site = site;
        this.tabs = tabs;
        this.terminal = terminal;
    }

    public Future<?> apply(List<Change> changes) {
        Set<Path> paths = new LinkedHashSet<>();
        changes.forEach(change -> paths.add(change.path()));
        invalidated.clear();
        return PluginUpdates.ask(site, changes, terminal)
                .compose(choice -> recompile(site.graph().affectedBy(changes), choice))
                .onSuccess(done -> prune())
                .compose(done -> site.packages().afterChanges(paths))
                .compose(done -> site.pages().changedBy(paths))
                .onSuccess(pages -> {
                    pages.forEach(this::reloadPage);
                    refetchFiles(paths);
                })
                .compose(pages -> sendChanged());
    }

    /** A module that accepted an update has found that it can't. Every tab says so, and the first is enough. */
    public void invalidate(String url, String reason) {
        Optional<ModuleNode> found = site.locator().moduleAt(url).flatMap(site.graph()::find);
        if (found.isPresent() && invalidated.add(found.get())) {
            ModuleNode node = found.get();
            terminal.info(nameOf(node) + " passes the update on" + (reason.isEmpty() ? "" : ": " + reason));
            send(
                    new Propagation(List.of(node), other -> !invalidated.contains(other) && acceptsItself(other)),
                    Set.of(),
                    node);
        }
    }

    /** Updates modules because a plugin says so. */
    public Future<?> force(Collection<ModuleNode> nodes) {
        invalidated.clear();
        return recompile(new HashSet<>(), new PluginUpdates.Choice(Set.of(), Set.copyOf(nodes)))
                .compose(done -> sendChanged());
    }

    private Future<?> recompile(Set<ModuleNode> affected, PluginUpdates.Choice choice) {
        affected.addAll(choice.forced());
        return Futures.mapAll(affected, node -> {
            int revision = node.revision();
            boolean accepted = acceptsItself(node);
            return site.graph().reload(node).onSuccess(done -> {
                boolean isNew =
                        node.revision() != revision && !choice.withheld().contains(node);
                if (isNew || node.wasServedBroken() || choice.forced().contains(node)) {
                    unsent.putIfAbsent(node, accepted);
                }
            });
        });
    }

    private void prune() {
        for (ModuleNode node : site.graph().broken()) {
            // No import holds a module that a page asked for by its URL, so only the end of its file lets it go.
            if (node.isRoot() && node.id().isFile() && !Files.exists(node.id().file())) {
                site.graph().unroot(node);
                reload(nameOf(node) + " is gone");
            }
        }
        for (ModuleNode dropped : site.graph().prune()) {
            unsent.remove(dropped);
            site.packs().forget(dropped);
            pruned.add(dropped);
        }
    }

    private Future<?> sendChanged() {
        prune();
        List<ModuleNode> ready =
                unsent.keySet().stream().filter(node -> node.fault() == null).toList();
        return site.crawler().crawlNew(ready).onSuccess(loaded -> {
            site.reportFaults();
            if (!ready.isEmpty()) {
                sendUnlessBroken(ready, loaded);
            }
        });
    }

    /** An update that would run broken code waits for the fix, and the page keeps its state meanwhile. */
    private void sendUnlessBroken(List<ModuleNode> ready, Set<ModuleNode> loaded) {
        var propagation = new Propagation(ready, node -> unsent.getOrDefault(node, acceptsItself(node)));
        boolean mendsPage = Stream.concat(ready.stream(), pruned.stream()).anyMatch(ModuleNode::wasServedBroken);
        boolean wouldFail = Stream.concat(loaded.stream(), propagation.outdated().stream())
                .anyMatch(node -> site.linker().faultOf(node) != null);
        if (wouldFail && !mendsPage) {
            return;
        }
        ready.forEach(unsent::remove);
        // Tabs still run their old version of a module that was dropped and is back before they were told.
        boolean hasReturnee =
                pruned.stream().anyMatch(node -> site.graph().find(node.id()).isPresent());
        if (mendsPage
                || hasReturnee
                || ready.size() > MOST_CHANGED
                || !site.settings().server().hotUpdates()) {
            ready.forEach(node -> node.wasServedBroken(false));
            reload(namesOf(ready) + " changed");
        } else {
            send(propagation, Set.copyOf(ready), null);
        }
    }

    /** {@code alreadyRun} is a module whose new version the tabs have. */
    private void send(Propagation propagation, Set<ModuleNode> changed, @Nullable ModuleNode alreadyRun) {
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
        tabs.announce(update(updates)
                .put("changed", urlsOf(changed))
                .put("outdated", urlsOf(outdated))
                .put("pruned", urlsOf(pruned)));
        pruned.clear();
        terminal.info("update: " + namesOf(changed.isEmpty() ? outdated : changed));
    }

    private void reload(String reason) {
        pruned.clear();
        tabs.reload(reason);
    }

    private void reloadPage(Path file) {
        terminal.info("reload: " + nameOf(file) + " changed");
        tabs.announce(new JsonObject()
                .put("type", "full-reload")
                .put("path", site.urls().ofAsset(ModuleId.of(file))));
    }

    /**
     * A stylesheet in the public folder is swapped like any other. Of other files, only a reload shows a new version.
     */
    private void refetchFiles(Set<Path> paths) {
        List<Path> served = paths.stream().filter(site.servedFiles()::contains).toList();
        if (served.stream().anyMatch(file -> !file.toString().endsWith(".css"))) {
            served.forEach(site.servedFiles()::remove);
            reload(nameOf(served.get(0)) + " changed");
            return;
        }
        for (Path sheet : served) {
            String url = site.urls().ofAsset(ModuleId.of(sheet));
            tabs.announce(update(JsonArray.of(JsonObject.of(
                    "type", "css-update", "path", url, "acceptedPath", url, "timestamp", System.currentTimeMillis()))));
        }
    }

    private static JsonObject update(JsonArray updates) {
        return new JsonObject().put("type", "update").put("updates", updates);
    }

    private static boolean acceptsItself(ModuleNode node) {
        return node.syntax().has(ModuleSyntax.Trait.ACCEPTS_SELF);
    }

    private JsonArray urlsOf(Collection<ModuleNode> nodes) {
        return new JsonArray(
                nodes.stream().map(node -> site.urls().of(node.id())).toList());
    }

    private String namesOf(Collection<ModuleNode> nodes) {
        String first = nodes.stream().limit(3).map(this::nameOf).distinct().collect(joining(", "));
        return nodes.size() > 3 ? first + " and " + (nodes.size() - 3) + " more" : first;
    }

    private String nameOf(ModuleNode node) {
        return node.id().relativeTo(site.settings().root());
    }

    private String nameOf(Path file) {
        return FilePaths.relative(site.settings().root(), file);
    }
}
