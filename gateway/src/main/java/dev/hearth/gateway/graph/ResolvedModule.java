package dev.hearth.gateway.graph;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Kind;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** A compiled module with the resolver's answer for each of its references. */
public record ResolvedModule(CompiledModule module, List<Answer> answers) {
    /** Asks for all of them in one message. */
    public static Future<List<ResolvedModule>> resolveAll(List<CompiledModule> modules, Services services) {
        List<Question> questions = new ArrayList<>();
        for (CompiledModule module : modules) {
            for (Reference reference : module.syntax().references()) {
                if (!isBuiltIn(reference)) {
                    questions.add(new Question(reference.specifier(), module.id(), rulesFor(reference)));
                }
            }
        }
        return services.resolve(questions).map(answers -> distribute(modules, answers.iterator()));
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
            List<Answer> own = new ArrayList<>(module.syntax().references().size());
            for (Reference reference : module.syntax().references()) {
                own.add(isBuiltIn(reference) ? builtIn(reference) : answers.next());
            }
            resolved.add(new ResolvedModule(module, own));
        }
        return resolved;
    }

    private static boolean isBuiltIn(Reference reference) {
        return reference.specifier().startsWith(BuiltIns.PREFIX)
                || reference.specifier().equals("/@vite/client");
    }

    private static Answer builtIn(Reference reference) {
        String name = reference.specifier().startsWith("/") ? BuiltIns.CLIENT : reference.specifier();
        return new Answer(new Resolution.Found(new ModuleId(name, "")), List.of());
    }

    private static Kind rulesFor(Reference reference) {
        return switch (reference.kind()) {
            case REQUIRE -> Kind.REQUIRE;
            case URL, STYLE_URL -> Kind.URL;
            case WORKER, CLASSIC_WORKER ->
                FilePaths.extension(reference.specifier()).isEmpty() ? Kind.IMPORT : Kind.URL;
            default -> Kind.IMPORT;
        };
    }
}
