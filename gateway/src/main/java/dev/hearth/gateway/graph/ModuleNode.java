package dev.hearth.gateway.graph;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reference;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One module of the {@link ModuleGraph}. Only the graph changes its code and edges. */
public final class ModuleNode {
    private final ModuleId id;
    final Set<ModuleNode> importers = new LinkedHashSet<>(2);
    /** The last version that compiled, so that a broken edit loses neither edges nor what the page accepts. */
    CompiledModule compiled;

    List<Target> targets = List.of();
    Reads reads = Reads.NONE;
    List<List<Path>> lookups = List.of();

    @Nullable
    Diagnostic fault;

    @Nullable
    Future<Void> loading;

    boolean isLoaded;
    boolean isRoot;
    /** Counts the times that its code, targets or fault became different. */
    int revision;

    private long stamp;
    private boolean wasServed;
    private boolean wasServedBroken;

    ModuleNode(ModuleId id) {
        this.id = id;
        this.compiled = new CompiledModule(id, "", ModuleSyntax.EMPTY, Reads.NONE, null);
    }

    public ModuleId id() {
        return id;
    }

    public String code() {
        return compiled.code();
    }

    public ModuleSyntax syntax() {
        return compiled.syntax();
    }

    /** See {@link CompiledModule#sharedInputs}. */
    public @Nullable Map<String, String> sharedInputs() {
        return compiled.sharedInputs();
    }

    /** The paths that its code was made from. */
    public Reads reads() {
        return reads;
    }

    /** The paths that decided where each of its imports leads. Many modules share each list. */
    public List<List<Path>> lookups() {
        return lookups;
    }

    /** One for each of the syntax's references. */
    public List<Target> targets() {
        return targets;
    }

    public Set<ModuleNode> importers() {
        return Collections.unmodifiableSet(importers);
    }

    public @Nullable Diagnostic fault() {
        return fault;
    }

    public boolean isLoaded() {
        return isLoaded;
    }

    /** Whether a page loads it by itself, and not through an import. */
    public boolean isRoot() {
        return isRoot;
    }

    public boolean isBundle() {
        return id.path().startsWith(BuiltIns.BUNDLE);
    }

    public int revision() {
        return revision;
    }

    /** The hot update that last outdated it, or 0. Its native URL holds this, as a browser runs each URL once. */
    public long stamp() {
        return stamp;
    }

    public void stamp(long update) {
        stamp = update;
    }

    /** Whether any page has been sent its code. */
    public boolean wasServed() {
        return wasServed;
    }

    public void markServed() {
        wasServed = true;
    }

    /** A page that was given the fault never started, so no hot update can mend it. */
    public boolean wasServedBroken() {
        return wasServedBroken;
    }

    public void wasServedBroken(boolean value) {
        wasServedBroken = value;
    }

    /** Whether one of its references of this kind leads to a module. */
    public boolean refersTo(ModuleNode other, Reference.Kind kind) {
        for (int i = 0; i < targets.size(); i++) {
            if (syntax().references().get(i).kind() == kind
                    && targets.get(i) instanceof Target.Module module
                    && module.node() == other) {
                return true;
            }
        }
        return false;
    }
}
