package dev.hearth.gateway.graph;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.ResolvedReferences;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reports an import that leads nowhere at the place where it was typed. */
final class ImportFaults {
    private ImportFaults() {}

    /** A URL may name something that exists only at run time, and a {@code require} may never be called. */
    static @Nullable Diagnostic firstIn(CompiledModule module, List<Target> targets, Path root) {
        for (int i = 0; i < targets.size(); i++) {
            Reference reference = module.syntax().references().get(i);
            boolean isRequired = switch (reference.kind()) {
                case URL, STYLE_URL, REQUIRE, HOT_NAME -> false;
                // A package often tries for an optional peer.
                case DYNAMIC_IMPORT ->
                    !module.id().isInPackage() && !module.id().path().startsWith(BuiltIns.BUNDLE);
                default -> true;
            };
            if (isRequired && targets.get(i) instanceof Target.Missing missing) {
                return ResolvedReferences.faultAt(
                        module.id(), reference.specifier(), root, missing.problem(), missing.fix());
            }
        }
        return null;
    }
}
