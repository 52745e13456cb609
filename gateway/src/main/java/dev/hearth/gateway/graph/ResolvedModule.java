package dev.hearth.gateway.graph;

import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.resolve.ResolvedReferences;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/** A compiled module with the resolver's answer for each of its references. */
public record ResolvedModule(CompiledModule module, List<Answer> answers) {
    /** Asks for all of them in one message. */
    public static Future<List<ResolvedModule>> resolveAll(List<CompiledModule> modules, Services services) {
        return resolveAll(modules, services::resolve);
    }

    static Future<List<ResolvedModule>> resolveAll(
            List<CompiledModule> modules, Function<List<Question>, Future<List<Answer>>> resolver) {
        List<Question> questions = new ArrayList<>();
        for (CompiledModule module : modules) {
            ResolvedReferences.ask(module.id(), module.syntax().references(), questions);
        }
        return resolver.apply(questions).map(answers -> distribute(modules, answers.iterator()));
    }

    /** A package that is served file by file keeps its own relative imports that way too. */
    static boolean isBundled(ModuleId target, Reference reference, ModuleId importer, Settings settings) {
        boolean isInnerImport = importer.isInPackage() && reference.specifier().startsWith(".");
        boolean isImport = reference.kind().isStatic() || reference.kind() == Reference.Kind.DYNAMIC_IMPORT;
        return isImport && !isInnerImport && settings.packages().bundles(target);
    }

    private static List<ResolvedModule> distribute(List<CompiledModule> modules, Iterator<Answer> answers) {
        List<ResolvedModule> resolved = new ArrayList<>(modules.size());
        for (CompiledModule module : modules) {
            resolved.add(new ResolvedModule(
                    module, ResolvedReferences.take(module.syntax().references(), answers)));
        }
        return resolved;
    }
}
