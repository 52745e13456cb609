package dev.hearth.gateway.graph;

import dev.hearth.protocol.module.ModuleId;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Supplier;

/**
 * Finds the packages to pre-bundle.
 *
 * @deprecated use {@link DependencyScanner}
 */
@Deprecated
public final class PackageSurvey extends DependencyScanner {
    public PackageSurvey(ModuleGraph graph, Services services, Supplier<Future<List<ModuleId>>> otherEntries) {
        super(graph, services, otherEntries);
    }
}
