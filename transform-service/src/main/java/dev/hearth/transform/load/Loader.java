package dev.hearth.transform.load;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives a module's first text: a file's, or the few lines that stand for an asset or a worker. */
public final class Loader {
    private static final Pattern LANGUAGE_IN_QUERY = Pattern.compile("(?:^|&)lang(?:\\.\\w+)*\\.(\\w+)");

    /** {@code text} is the source of a module that has no file of its own. */
    public Source load(Job job, Optional<String> text) {
        ModuleId id = job.id();
        if (text.isPresent()) {
            return Source.of(text.get(), languageInQuery(id).orElse("js"));
        }
        if (id.path().startsWith(BuiltIns.PREFIX)) {
            return BuiltInModules.load(id);
        }
        if (!id.isFile()) {
            throw new DiagnosticException(
                    job.name(), "no plugin loads this virtual module", "give the plugin that resolves it a load hook.");
        }
        job.dependOn(id.file());
        return AssetModules.standingFor(job).orElseGet(() -> Source.of(read(job), languageOf(job)));
    }

    /** An extension that Hearth does not know, and that {@code resolve.extensions} lists, is that of scripts. */
    private static String languageOf(Job job) {
        String extension = job.id().extension();
        if (FileKinds.COMPONENTS.contains(extension)) {
            return languageInQuery(job.id()).orElse(extension);
        }
        boolean isKnown =
                FileKinds.isCode(extension) || FileKinds.STYLES.contains(extension) || extension.equals("json");
        return !isKnown && job.settings().resolve().extensions().contains("." + extension) ? "js" : extension;
    }

    public static Optional<String> languageInQuery(ModuleId id) {
        Matcher language = LANGUAGE_IN_QUERY.matcher(id.query());
        return language.find() ? Optional.of(language.group(1)) : Optional.empty();
    }

    private static String read(Job job) {
        return TextFiles.read(job.id().file(), job.name()).orElseThrow(() -> gone(job));
    }

    static DiagnosticException gone(Job job) {
        return new DiagnosticException(job.name(), "the file does not exist", "restore it, or remove its import.");
    }
}
