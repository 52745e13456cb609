package dev.hearth.protocol.resolve;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Kind;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How the references of compiled code are put to the resolver, by the dev server and by a build alike. */
public final class ResolvedReferences {
    /** Every browser that runs modules can do without the polyfill, as preloading is only a hint. */
    private static final Map<String, String> VITE_MODULES = Map.of(
            "/@vite/client", BuiltIns.CLIENT,
            "/@vite/env", BuiltIns.CLIENT,
            "vite/modulepreload-polyfill", BuiltIns.EMPTY,
            "vite/modulepreload-polyfill.js", BuiltIns.EMPTY);

    private ResolvedReferences() {}

    /** Adds a question for each reference that does not name a module of Hearth's own. */
    public static void ask(ModuleId importer, List<Reference> references, List<Question> questions) {
        for (Reference reference : references) {
            if (!isBuiltIn(reference)) {
                questions.add(new Question(reference.specifier(), importer, rulesFor(reference)));
            }
        }
    }

    /** Takes the answers to those questions, and gives one for every reference. */
    public static List<Answer> take(List<Reference> references, Iterator<Answer> answers) {
        List<Answer> own = new ArrayList<>(references.size());
        for (Reference reference : references) {
            own.add(isBuiltIn(reference) ? builtIn(reference) : answers.next());
        }
        return own;
    }

    /**
     * Reports a reference that leads nowhere at the place where it was typed, as specifiers are compiled as written.
     */
    public static Diagnostic faultAt(ModuleId importer, String specifier, Path root, String problem, String fix) {
        String name = importer.relativeTo(root);
        String source = sourceOf(importer, name);
        Matcher quoted = Pattern.compile("(?m)^(?!\\s*//).*?([\"'`]" + Pattern.quote(specifier) + "[\"'`])")
                .matcher(source);
        if (!quoted.find()) {
            return Diagnostic.of(name, problem, fix);
        }
        return Diagnostic.at(
                Place.atOffset(name, source, quoted.start(1)), source, specifier.length() + 2, problem, fix);
    }

    private static String sourceOf(ModuleId id, String name) {
        try {
            return id.isFile() ? TextFiles.read(id.file(), name).orElse("") : "";
        } catch (DiagnosticException unreadable) {
            return "";
        }
    }

    private static boolean isBuiltIn(Reference reference) {
        return reference.specifier().startsWith(BuiltIns.PREFIX)
                || VITE_MODULES.containsKey(
                        ModuleId.parse(reference.specifier()).path());
    }

    private static Answer builtIn(Reference reference) {
        String name =
                VITE_MODULES.getOrDefault(ModuleId.parse(reference.specifier()).path(), reference.specifier());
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
