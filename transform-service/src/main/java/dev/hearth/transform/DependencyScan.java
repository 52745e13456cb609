package dev.hearth.transform;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reads;
import dev.hearth.transform.load.ImportScanner;
import dev.hearth.transform.load.Loader;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.Future;
import java.util.Optional;

/** Finds what a module imports, by pattern where that can tell, and otherwise by compiling it. */
final class DependencyScan {
    private static final ModuleSyntax UNSURE = ModuleSyntax.EMPTY.with(ModuleSyntax.Trait.UNREPEATABLE);

    private final Loader loader = new Loader();
    private final Pipeline pipeline;

    DependencyScan(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    /** Runs no plugin. */
    Future<CompiledModule> skim(Job job, Optional<String> text) {
        Future<ModuleSyntax> found;
        if (isLeaf(job.id())) {
            found = Future.succeededFuture(ModuleSyntax.EMPTY);
        } else {
            found = byPattern(job, text)
                    .map(Future::succeededFuture)
                    .orElseGet(() -> isCode(job.id()) || text.isPresent()
                            ? pipeline.compile(job.sibling(job.id().plus(ModuleId.NO_PLUGINS)), text)
                                    .map(module -> module.fault() == null ? module.syntax() : UNSURE)
                            : Future.succeededFuture(UNSURE));
        }
        return found.map(syntax -> moduleOf(
                job, pipeline.getsImportsFromPlugins(job) ? syntax.with(ModuleSyntax.Trait.UNREPEATABLE) : syntax));
    }

    /** Runs the plugins where they matter. */
    Future<CompiledModule> survey(Job job, Optional<String> text) {
        if (pipeline.getsImportsFromPlugins(job)) {
            return pipeline.compile(job.asSurvey(), text);
        }
        Optional<ModuleSyntax> plain = isLeaf(job.id()) ? Optional.of(ModuleSyntax.EMPTY) : byPattern(job, text);
        Future<Optional<ModuleSyntax>> found = plain.isPresent()
                ? Future.succeededFuture(plain)
                : pipeline.load(job, text).map(ImportScanner::of).otherwise(Optional.of(ModuleSyntax.EMPTY));
        return found.compose(syntax ->
                syntax.isEmpty() ? pipeline.compile(job, text) : Future.succeededFuture(moduleOf(job, syntax.get())));
    }

    private Optional<ModuleSyntax> byPattern(Job job, Optional<String> text) {
        if (text.isEmpty() && !isCode(job.id())) {
            return Optional.empty();
        }
        try {
            return ImportScanner.of(loader.load(job, text));
        } catch (DiagnosticException onlyPluginsHaveIt) {
            return Optional.empty();
        }
    }

    private static boolean isCode(ModuleId id) {
        return id.path().startsWith(BuiltIns.PREFIX) || (id.isFile() && FileKinds.isCode(id.extension()));
    }

    /** What a plugin makes of one of these imports nothing but its framework. */
    private static boolean isLeaf(ModuleId id) {
        String extension = Loader.languageInQuery(id).orElse(id.extension());
        return FileKinds.ASSETS.contains(extension)
                || FileKinds.STYLES.contains(extension)
                || extension.equals("json")
                || id.path().contains("~icons/");
    }

    private static CompiledModule moduleOf(Job job, ModuleSyntax syntax) {
        return new CompiledModule(job.id(), "", syntax, Reads.NONE, null);
    }
}
