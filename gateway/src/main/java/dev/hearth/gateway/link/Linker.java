package dev.hearth.gateway.link;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Packages;
import dev.hearth.gateway.graph.Target;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Binding;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.sourcemap.SourceMap;
import dev.hearth.protocol.sourcemap.Splice;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What linking a native module and wrapping one for a pack have in common. */
public final class Linker {
    private final ModuleUrls urls;
    private final ClientFiles client;
    private final Packages packages;

    public Linker(ModuleUrls urls, ClientFiles client, Packages packages) {
        this.urls = urls;
        this.client = client;
        this.packages = packages;
    }

    public ModuleUrls urls() {
        return urls;
    }

    public ClientFiles client() {
        return client;
    }

    /** Its own, or else that of the packages that it imports. */
    public @Nullable Diagnostic faultOf(ModuleNode node) {
        if (node.fault() != null || packages.fault().isEmpty()) {
            return node.fault();
        }
        boolean needsPackages = node.targets().stream().anyMatch(target -> target instanceof Target.Bundled);
        return needsPackages ? packages.fault().get() : null;
    }

    public @Nullable ModuleNode nodeOf(Target target) {
        if (target instanceof Target.Module module) {
            return module.node();
        }
        return target instanceof Target.Bundled bundled ? packages.moduleFor(bundled.file()) : null;
    }

    /** The source map of each of these modules of package bundles, with its sources named by their URLs. */
    public Future<Map<ModuleNode, SourceMap>> bundleMaps(List<ModuleNode> nodes, Path root) {
        return packages.sourceMaps(nodes).map(texts -> {
            Map<ModuleNode, SourceMap> maps = new HashMap<>();
            texts.forEach((node, text) -> maps.put(node, withUrls(SourceMap.parse(text), root)));
            return maps;
        });
    }

    /** Turns the names of a map's sources, which are paths from the root, into URLs. */
    public SourceMap withUrls(SourceMap map, Path root) {
        List<String> sources = map.sources().stream()
                .map(name -> UrlPaths.isLocal(name)
                        ? urls.ofAsset(ModuleId.of(root.resolve(name).normalize()))
                        : name)
                .toList();
        return new SourceMap(sources, map.contents(), map.names(), map.mappings());
    }

    /** The URL that an import of the target is known by. */
    public String urlOf(Target target) {
        ModuleNode node = nodeOf(target);
        if (node != null) {
            return urls.of(node.id());
        }
        return target instanceof Target.External external ? external.url() : client.url("client.js");
    }

    /** Links a reference that is no import, which is the same in both deliveries. One that leads nowhere stays. */
    public void linkName(Splice splice, Reference reference, Target target) {
        if (target instanceof Target.Asset asset) {
            String url = urls.ofReference(asset.file(), reference);
            boolean isBare = reference.kind() == Reference.Kind.STYLE_URL;
            splice.replace(reference.start(), reference.end(), isBare ? url : ScriptText.quote(url));
        } else if (target instanceof Target.Module module) {
            splice.replace(
                    reference.start(),
                    reference.end(),
                    ScriptText.quote(urls.of(module.node().id())));
        }
    }

    /** A {@code require} or an {@code import()} of what is not there fails only if it is called. */
    public static void failWhenCalled(Splice splice, Reference reference, Target.Missing missing) {
        String problem = ScriptText.quote(missing.problem());
        String function = reference.kind() == Reference.Kind.DYNAMIC_IMPORT ? "async ()" : "()";
        splice.replace(
                reference.start(), reference.end(), "(" + function + " => { throw new Error(" + problem + "); })()");
    }

    /** Notes, for each name that an import declares, the property of {@code namespace} that it stands for. */
    public static void readFrom(String namespace, Reference reference, Map<String, String> readsByLocal) {
        for (Binding binding : reference.bindings()) {
            if (!binding.isNamespace()) {
                readsByLocal.put(binding.local(), namespace + ScriptText.member(binding.imported()));
            }
        }
    }

    /** Turns a use of an import into a read of a namespace, if it is among those given. */
    public static void rewriteUse(Splice splice, Mark mark, Map<String, String> readsByLocal) {
        String read = readsByLocal.get(mark.name());
        if (read != null) {
            String replacement = switch (mark.kind()) {
                case CALL -> "(0, " + read + ")";
                case SHORTHAND -> mark.name() + ": " + read;
                default -> read;
            };
            splice.replace(mark.start(), mark.end(), replacement);
        }
    }
}
