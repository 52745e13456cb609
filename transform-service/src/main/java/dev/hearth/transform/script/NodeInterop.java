package dev.hearth.transform.script;

import dev.hearth.linking.interop.Interop;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Decides which modules get Node's view of CommonJS. The linkers of development and of a build both follow it. */
public final class NodeInterop {
    private NodeInterop() {}

    private record PackageType(boolean isModule, List<Path> lookups) {}

    /** A package's own ES modules always do, as they were written for Node too. */
    public static boolean applies(ModuleSyntax syntax, Job job) {
        return (job.settings().packages().nodeInterop() || job.id().isInPackage())
                && Interop.mayReadDefault(syntax)
                && Interop.isNodeModule(job.id(), () -> isInModulePackage(job));
    }

    private static boolean isInModulePackage(Job job) {
        Path folder = FilePaths.folderOf(job.id().file());
        PackageType type =
                job.session().remember(List.of("package type", folder), PackageType.class, () -> typeAt(folder));
        type.lookups().forEach(job::dependOn);
        return type.isModule();
    }

    private static PackageType typeAt(Path start) {
        List<Path> lookups = new ArrayList<>();
        for (Path folder = start; folder != null; folder = folder.getParent()) {
            Path file = folder.resolve("package.json");
            lookups.add(file);
            if (file.toFile().isFile()) {
                return new PackageType(isModule(file), lookups);
            }
        }
        return new PackageType(false, lookups);
    }

    /** The resolver reports a broken one. */
    private static boolean isModule(Path manifest) {
        try {
            return "module"
                    .equals(new JsonObject(
                                    TextFiles.read(manifest, "package.json").orElse("{}"))
                            .getValue("type"));
        } catch (DecodeException | DiagnosticException broken) {
            return false;
        }
    }
}
