package dev.hearth.gateway.hot;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Target;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Shows changes to files that were sent as they are, and so are in no graph. */
final class PlainFiles {
    private PlainFiles() {}

    /** A stylesheet is swapped like any other. Of other files, only a reload shows a new version. */
    static void refetch(Set<Path> changed, HmrSite site, HmrMessages messages) {
        Set<Path> served = site.servedFiles();
        List<Path> stale = changed.stream()
                .filter(file -> served.contains(file) && !isOnlyImported(file, site))
                .toList();
        if (stale.stream().allMatch(file -> file.toString().endsWith(".css"))) {
            stale.forEach(messages::swapSheet);
        } else {
            stale.forEach(served::remove);
            messages.reload(messages.nameOf(stale.get(0)) + " changed");
        }
    }

    /** An asset that only scripts import has a module, whose update brings its new URL. */
    private static boolean isOnlyImported(Path file, HmrSite site) {
        String path = ModuleId.of(file).path();
        List<ModuleNode> users = site.graph().nodes().stream()
                .filter(node -> node.targets().stream()
                        .anyMatch(target -> target instanceof Target.Asset asset
                                && asset.file().path().equals(path)))
                .toList();
        Path publicDir = site.settings().page().publicDir();
        return !users.isEmpty()
                && (publicDir == null || !file.startsWith(publicDir))
                && users.stream()
                        .allMatch(node ->
                                node.id().path().equals(path) && node.syntax().has(ModuleSyntax.Trait.USES_HOT))
                && !site.pages().mentions(file);
    }
}
