package dev.hearth.gateway.graph;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
                default -> true;
            };
            if (isRequired && targets.get(i) instanceof Target.Missing missing) {
                return at(module.id(), reference.specifier(), missing, root);
            }
        }
        return null;
    }

    /** Specifiers are compiled as written, so the source has the same text. */
    private static Diagnostic at(ModuleId importer, String specifier, Target.Missing missing, Path root) {
        String name = importer.relativeTo(root);
        String source = sourceOf(importer, name);
        Matcher quoted = Pattern.compile("(?m)^(?!\\s*//).*?([\"'`]" + Pattern.quote(specifier) + "[\"'`])")
                .matcher(source);
        if (!quoted.find()) {
            return Diagnostic.of(name, missing.problem(), missing.fix());
        }
        Place place = Place.atOffset(name, source, quoted.start(1));
        return Diagnostic.at(place, source, specifier.length() + 2, missing.problem(), missing.fix());
    }

    private static String sourceOf(ModuleId id, String name) {
        try {
            return id.isFile() ? TextFiles.read(id.file(), name).orElse("") : "";
        } catch (DiagnosticException unreadable) {
            return "";
        }
    }
}
