package dev.hearth.gateway.pack;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Packages;
import dev.hearth.gateway.http.Fingerprint;
import dev.hearth.gateway.link.Linker;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.ScriptText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts modules into packs, and keeps those that it has named servable. A module's pack follows from a hash of its
 * path, so an edit changes one pack and the browser keeps its compiled code for the others.
 */
public final class Packs {
    private static final int MODULES_PER_PACK = 300;
    private static final int MOST_PACKS = 16;
    /** Far more than open tabs can be about to ask for. Packs share their pieces, so each costs little. */
    private static final int PACKS_KEPT = 192;
    /**
     * Chromium then compiles a script's functions off the main thread as it arrives, and not each at its first call.
     * Not for packages, of which a page calls little.
     */
    private static final String COMPILE_AT_ONCE = "//# allFunctionsCalledOnLoad\n";

    /**
     * A pack is the same text as a module and as a classic script, of which alone Chromium reads compiled code back
     * from its disk. It only offers its modules, as an edit may outdate it between a page and its script.
     */
    private static final String HEADER =
            "\"use strict\"; (globalThis[Symbol.for(\"hearth.packs\")] ??= []).push({ unpack: (function ($define$) {\n";

    private final Linker linker;
    private final Packages packages;
    private final Map<ModuleNode, Pack.Piece> pieces = new HashMap<>();
    private final Map<String, Pack> issued = new LinkedHashMap<>();

    private @Nullable LastPage lastPage;
    private List<ModuleNode> lastEntries = List.of();
    private List<String> lastNames = List.of();
    private long issuedCount;

    private record LastPage(long graphState, int generation, long issuedAt, Delivery delivery) {}

    public Packs(Linker linker, Packages packages) {
        this.linker = linker;
        this.packages = packages;
    }

    /** Packages come first and apart, as they are large and seldom change. */
    List<Pack> split(Collection<ModuleNode> modules) {
        int count = Math.min(MOST_PACKS, Integer.highestOneBit(1 + modules.size() / MODULES_PER_PACK));
        List<List<ModuleNode>> groups = Stream.<List<ModuleNode>>generate(ArrayList::new)
                .limit(count + 1L)
                .toList();
        for (ModuleNode node : modules) {
            int hash = placeOf(node).hashCode() * 0x9E3779B1;
            groups.get(isOwn(node) ? 1 + (hash >>> 16) % count : 0).add(node);
        }
        return groups.stream()
                .filter(group -> !group.isEmpty())
                .map(group -> issue(isOwn(group.get(0)) ? COMPILE_AT_ONCE + HEADER : HEADER, group))
                .toList();
    }

    /** It is the same in every checkout, so that a teammate comes to the same packs. */
    private String placeOf(ModuleNode node) {
        String url = linker.urls().of(node.id());
        return url.contains("/@fs/") ? url.substring(url.lastIndexOf('/')) : url;
    }

    /** What closes a pack's header, after its modules. */
    static String footerOf(String name) {
        return "}), name: " + ScriptText.quote(name) + " });\n";
    }

    /** A pack's header and then each of its modules. */
    public List<Bytes> textsOf(String name) {
        Pack pack = find(name).orElseThrow();
        return Stream.concat(
                        Stream.of(Bytes.of(pack.header())),
                        pack.pieces().stream().map(Pack.Piece::text))
                .toList();
    }

    /** Whether the project's own code in a pack has a dynamic import of another module of the graph. */
    public boolean importsLazily(String name) {
        return find(name).orElseThrow().pieces().stream()
                .map(Pack.Piece::node)
                .anyMatch(node -> isOwn(node) && importsLazily(node));
    }

    private boolean importsLazily(ModuleNode node) {
        for (int i = 0; i < node.targets().size(); i++) {
            if (node.syntax().references().get(i).kind() == Reference.Kind.DYNAMIC_IMPORT
                    && linker.nodeOf(node.targets().get(i)) != null) {
                return true;
            }
        }
        return false;
    }

    /** The name of the pack that has these texts. */
    public static String nameOf(List<Bytes> texts) {
        return Pack.nameOf(
                texts.stream().mapToLong(text -> Fingerprint.of(text.array())).toArray());
    }

    private static boolean isOwn(ModuleNode node) {
        return node.id().isFile() && !node.id().isInPackage();
    }

    Pack whole(Collection<ModuleNode> modules) {
        return issue(HEADER, modules);
    }

    /** Sorted, as a crawl finds modules in the order in which they happen to compile. */
    private Pack issue(String opening, Collection<ModuleNode> modules) {
        List<ModuleNode> sorted = new ArrayList<>(modules);
        sorted.sort(Comparator.comparing(node -> linker.urls().of(node.id())));
        List<Pack.Piece> parts = new ArrayList<>(sorted.size());
        for (ModuleNode node : sorted) {
            parts.add(pieceOf(node));
        }
        Pack pack = Pack.of(opening, parts);
        issuedCount++;
        issued.remove(pack.name());
        issued.put(pack.name(), pack);
        if (issued.size() > PACKS_KEPT) {
            issued.remove(issued.keySet().iterator().next());
        }
        return pack;
    }

    void remember(List<ModuleNode> entries, OptionalLong graphState, Delivery delivery) {
        lastEntries = entries;
        lastNames = delivery.packs();
        lastPage = graphState.isEmpty() || packages.fault().isPresent()
                ? null
                : new LastPage(graphState.getAsLong(), packages.generation(), issuedCount, delivery);
    }

    /** The entries of the page that was last opened, even if the graph was changing at that moment. */
    public List<ModuleNode> lastEntries() {
        return lastEntries;
    }

    /** Those of the packs that these entries were last given in which no module has changed since. */
    public List<String> stillCurrentFor(List<ModuleId> entries) {
        boolean isLastPage = lastEntries.stream().map(ModuleNode::id).toList().equals(entries);
        return lastNames.stream()
                .filter(name -> isLastPage && find(name).filter(this::isCurrent).isPresent())
                .toList();
    }

    private boolean isCurrent(Pack pack) {
        for (Pack.Piece piece : pack.pieces()) {
            if (!isCurrent(piece) || !pieces.containsKey(piece.node()) || linker.faultOf(piece.node()) != null) {
                return false;
            }
        }
        return true;
    }

    private boolean isCurrent(Pack.Piece piece) {
        return piece.revision() == piece.node().revision() && piece.generation() == packages.generation();
    }

    /** What these entries were last given, if nothing has changed and their packs are still kept. */
    public Optional<Delivery> recall(List<ModuleNode> entries, OptionalLong graphState) {
        return Optional.ofNullable(lastPage)
                .filter(last -> lastEntries.equals(entries)
                        && graphState.equals(OptionalLong.of(last.graphState))
                        && last.generation == packages.generation()
                        && issuedCount - last.issuedAt < PACKS_KEPT / 2)
                .map(LastPage::delivery);
    }

    Optional<Pack> find(String name) {
        return Optional.ofNullable(issued.get(name));
    }

    public void forget(ModuleNode node) {
        pieces.remove(node);
    }

    private Pack.Piece pieceOf(ModuleNode node) {
        node.markServed();
        Diagnostic fault = linker.faultOf(node);
        if (fault != null) {
            node.wasServedBroken(true);
            return piece(node, WrappedModule.broken(node, fault, linker));
        }
        Pack.Piece piece = pieces.get(node);
        if (piece == null || !isCurrent(piece)) {
            piece = piece(node, WrappedModule.wrap(node, linker).apply());
            pieces.put(node, piece);
        }
        return piece;
    }

    private Pack.Piece piece(ModuleNode node, String text) {
        Bytes bytes = Bytes.of(text);
        return new Pack.Piece(node, node.revision(), packages.generation(), bytes, Fingerprint.of(bytes.array()));
    }
}
