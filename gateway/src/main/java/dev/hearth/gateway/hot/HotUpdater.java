package dev.hearth.gateway.hot;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.watch.WatchMessages.Change;
import io.vertx.core.Future;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Brings the graph up to date with a batch of changes, and decides when the tabs can be given its new code. */
public final class HotUpdater {
    /** Past this many modules, fetching each one anew is slower than loading the page. */
    private static final int MOST_CHANGED = 300;

    private final HmrSite site;
    private final HmrMessages messages;
    private final Terminal terminal;
    /** Modules whose new code no tab has yet, each with whether its old code accepts its own updates. */
    private final Map<ModuleNode, Boolean> unsent = new LinkedHashMap<>();

    private final Set<ModuleNode> invalidated = new HashSet<>();

    /** The unsent modules that came out the same, and are sent only because a plugin says so. */
    private final Set<ModuleNode> onlyForced = new HashSet<>();

    /** For each virtual module that has run again since it last passed an update on, whether anything was new in it. */
    private final Map<ModuleNode, Boolean> hadNews = new HashMap<>();

    public HotUpdater(HmrSite site, Tabs tabs, Terminal terminal) {
        this.site = site;
        this.messages = new HmrMessages(site, tabs, terminal);
        this.terminal = terminal;
    }

    public Future<?> apply(List<Change> changes) {
        Set<Path> paths = new LinkedHashSet<>();
        changes.forEach(change -> paths.add(change.path()));
        invalidated.clear();
        return HmrHooks.ask(site, changes, terminal)
                .compose(choice -> {
                    Set<ModuleNode> affected = site.graph().affectedBy(changes);
                    Future<?> recompiled = recompile(affected, choice);
                    messages.expect(affected);
                    return recompiled;
                })
                .compose(done -> site.pages().changedBy(paths))
                .compose(pages -> {
                    // After modules and pages have let go of what they no longer use, and before packages ask what is.
                    prune();
                    return site.packages().afterChanges(paths).map(pages);
                })
                .compose(pages -> {
                    pages.forEach(messages::reloadPage);
                    PlainFiles.refetch(paths, site, messages);
                    return sendChanged();
                })
                .andThen(done -> messages.endExpectation());
    }

    /** A module that accepted an update has found that it can't. Every tab says so, and the first is enough. */
    public void invalidate(String url, String reason) {
        Optional<ModuleNode> found = site.moduleAt(url).flatMap(site.graph()::find);
        // vue-router has its routes run again after each edit to a page. If they are the same, no importer needs them.
        if (found.isPresent() && hadNews.getOrDefault(found.get(), true) && invalidated.add(found.get())) {
            ModuleNode node = found.get();
            terminal.info(messages.nameOf(node) + " passes the update on" + (reason.isEmpty() ? "" : ": " + reason));
            var propagation =
                    new Propagation(List.of(node), other -> !invalidated.contains(other) && acceptsItself(other));
            noteRuns(propagation.outdated(), true);
            hadNews.remove(node);
            messages.update(propagation, Set.of(), node);
        }
    }

    private void noteRuns(Collection<ModuleNode> nodes, boolean hasNews) {
        nodes.stream()
                .filter(node -> !node.id().isFile())
                .forEach(node -> hadNews.merge(node, hasNews, Boolean::logicalOr));
    }

    /** Updates modules because a plugin says so. */
    public Future<?> force(Collection<ModuleNode> nodes) {
        // No tab has a module that is still on its first load, so it is an update only if it then changes again.
        Set<ModuleNode> forced = new HashSet<>(nodes);
        forced.removeIf(node -> !node.isLoaded());
        Future<?> firstLoads = Futures.mapAll(
                nodes,
                node -> forced.contains(node)
                        ? Future.succeededFuture()
                        : site.graph().load(node));
        // A sheet that is made from all modules is asked for with each of them, and mostly comes out the same.
        forced.removeIf(node -> site.services().savedModules().gatherers().isKnown(node.id()));
        return firstLoads.compose(
                loaded -> recompileAndSend(new HashSet<>(nodes), new HmrHooks.Choice(Set.of(), forced)));
    }

    /** Compiles modules again because a plugin says so, and updates those that come out otherwise. */
    public Future<?> refresh(Collection<ModuleNode> nodes) {
        return recompileAndSend(new HashSet<>(nodes), HmrHooks.Choice.NONE);
    }

    private Future<?> recompileAndSend(Set<ModuleNode> affected, HmrHooks.Choice choice) {
        invalidated.clear();
        return recompile(affected, choice).compose(done -> {
            prune();
            return sendChanged();
        });
    }

    private Future<?> recompile(Set<ModuleNode> affected, HmrHooks.Choice choice) {
        affected.addAll(choice.forced());
        return Futures.mapAll(affected, node -> {
            int revision = node.revision();
            boolean accepted = acceptsItself(node);
            return site.graph().reload(node).onSuccess(done -> {
                boolean isNew =
                        node.revision() != revision && !choice.withheld().contains(node);
                // A page that is still waiting for such a sheet will get this one, and an update would make it reload.
                isNew &= node.wasServed()
                        || !site.services().savedModules().gatherers().isKnown(node.id());
                if (isNew || node.wasServedBroken() || choice.forced().contains(node)) {
                    if (node.revision() != revision || node.wasServedBroken()) {
                        onlyForced.remove(node);
                    } else if (!unsent.containsKey(node)) {
                        onlyForced.add(node);
                    }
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
                messages.reload(messages.nameOf(node) + " is gone");
            }
        }
        for (ModuleNode dropped : site.graph().prune()) {
            unsent.remove(dropped);
            onlyForced.remove(dropped);
            hadNews.remove(dropped);
            site.packs().forget(dropped);
            messages.drop(dropped);
        }
    }

    private Future<?> sendChanged() {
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
        boolean repairsPage =
                Stream.concat(ready.stream(), messages.dropped().stream()).anyMatch(ModuleNode::wasServedBroken);
        boolean wouldFail = Stream.concat(loaded.stream(), propagation.outdated().stream())
                .anyMatch(node -> site.linker().faultOf(node) != null);
        if (wouldFail && !repairsPage) {
            return;
        }
        // What a plugin forces may still be new to the virtual modules that import it.
        List<ModuleNode> news = ready.stream()
                .filter(node -> !onlyForced.contains(node) || !acceptsItself(node))
                .toList();
        noteRuns(ready, false);
        noteRuns(new Propagation(news, node -> unsent.getOrDefault(node, acceptsItself(node))).outdated(), true);
        ready.forEach(onlyForced::remove);
        ready.forEach(unsent::remove);
        // Tabs still run their old version of a module that was dropped and is back before they were told.
        boolean hasReturnee = messages.dropped().stream()
                .anyMatch(node -> site.graph().find(node.id()).isPresent());
        if (repairsPage
                || hasReturnee
                || ready.size() > MOST_CHANGED
                || !site.settings().server().hotUpdates()) {
            ready.forEach(node -> node.wasServedBroken(false));
            messages.reload(messages.namesOf(ready) + " changed");
        } else {
            messages.update(propagation, Set.copyOf(ready), null);
        }
    }

    private static boolean acceptsItself(ModuleNode node) {
        return node.syntax().has(ModuleSyntax.Trait.ACCEPTS_SELF);
    }
}
