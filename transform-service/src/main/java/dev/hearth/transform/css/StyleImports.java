package dev.hearth.transform.css;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.linking.style.LeadingRules;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.SecretFiles;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.transform.css.StyleScanner.ImportRule;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the text of each local {@code @import} in its place. Copying text is cheaper than asking the cache. */
public final class StyleImports implements Step {
    private static final int MAX_DEPTH = 64;
    private static final String KEPT_IMPORT = "/* hearth-keep */";
    private static final Pattern CHARSET = Pattern.compile("^@charset\\s+[^;]*;");
    private static final Pattern CONDITIONS = Pattern.compile(
            "(?is)(layer(?:\\(([^)]*)\\))?)?\\s*(?:supports(\\((?:[^()]|\\([^()]*+\\))*+\\)))?\\s*(.*)");

    private final @Nullable Step preprocessors;

    /** The sheets put in so far, each of which goes in once, and whether the text of any may hold a secret. */
    private record Met(Set<String> inlined, AtomicBoolean anyLocal) {}

    /** It takes every imported sheet for plain CSS. */
    public StyleImports() {
        this(null);
    }

    public StyleImports(@Nullable Step preprocessors) {
        this.preprocessors = preprocessors;
    }

    public static boolean isCss(Source source) {
        return source.language().equals("css")
                || source.language().equals("pcss")
                || source.language().equals("postcss");
    }

    @Override
    public boolean accepts(Source source, Job job) {
        return isCss(source) && source.code().contains("@import");
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        var met = new Met(new HashSet<>(), new AtomicBoolean());
        return inline(source.code(), List.of(job.id()), met, job)
                .map(css -> source.withCode(LeadingRules.hoist(css), "css"))
                .map(whole -> met.anyLocal().get() ? whole.keptLocal() : whole);
    }

    /** The chain is the sheet itself, then the sheets that led to it. */
    private Future<String> inline(String css, List<ModuleId> chain, Met met, Job job) {
        Future<StringBuilder> result = Future.succeededFuture(new StringBuilder());
        int copied = 0;
        for (ImportRule rule : StyleScanner.scan(css).imports()) {
            String before = css.substring(copied, rule.start());
            result = result.compose(out -> textFor(rule, css, chain, met, job)
                    .map(text -> out.append(before).append(text)));
            copied = rule.end();
        }
        String rest = css.substring(copied);
        return result.map(out -> CHARSET.matcher(out.append(rest)).replaceFirst(""));
    }

    private Future<String> textFor(ImportRule rule, String css, List<ModuleId> chain, Met met, Job job) {
        if (css.startsWith(KEPT_IMPORT, rule.start() - KEPT_IMPORT.length())) {
            return Future.succeededFuture(css.substring(rule.start(), rule.end()));
        }
        ModuleId importer = chain.get(0);
        return job.resolve(rule.url(), importer, ResolveMessages.Kind.STYLE).compose(answer -> {
            if (answer.resolution() instanceof Resolution.Missing missing) {
                throw fault(rule, css, importer, job, missing.problem(), missing.fix());
            }
            if (!(answer.resolution() instanceof Resolution.Found found)
                    || !found.id().isFile()) {
                return Future.succeededFuture(
                        leftToBrowser(css.substring(rule.start(), rule.end()), rule, answer.resolution(), job));
            }
            boolean isRepeated = !met.inlined().add(found.id().path() + rule.conditions());
            if (isRepeated
                    || chain.stream()
                            .anyMatch(sheet -> sheet.path().equals(found.id().path()))) {
                return Future.succeededFuture("");
            }
            if (chain.size() > MAX_DEPTH) {
                String problem = "imports are nested more than " + MAX_DEPTH + " deep here, the limit";
                throw fault(rule, css, importer, job, problem, "import the sheets from one file.");
            }
            if (SecretFiles.holdsSecrets(found.id().file())) {
                throw fault(rule, css, importer, job, "this import is a private file", "remove it.");
            }
            List<ModuleId> longer =
                    Stream.concat(Stream.of(found.id()), chain.stream()).toList();
            Path target = importer.isFile()
                    ? FilePaths.folderOf(importer.file())
                    : job.settings().root();
            return cssOf(found.id(), job)
                    .compose(sheet -> {
                        met.anyLocal().compareAndSet(false, !sheet.shareable());
                        return inline(sheet.code(), longer, met, job);
                    })
                    .map(text ->
                            StyleUrls.rebase(text, FilePaths.folderOf(found.id().file()), target))
                    .map(text -> under(rule.conditions(), text));
        });
    }

    /** A sheet in the public folder lies under the base. */
    private static String leftToBrowser(String text, ImportRule rule, Resolution resolution, Job job) {
        String base = job.settings().page().base();
        return resolution instanceof Resolution.Public && !base.startsWith(".")
                ? text.replace(rule.url(), base + rule.url().substring(1))
                : text;
    }

    private Future<Source> cssOf(ModuleId sheet, Job job) {
        var source = Source.of(job.readText(sheet.file()).orElse(""), sheet.extension());
        Job own = job.sibling(sheet);
        return preprocessors == null || !preprocessors.accepts(source, own)
                ? Future.succeededFuture(source)
                : preprocessors.run(source, own).onComplete(done -> job.dependOn(own));
    }

    private static String under(String conditions, String css) {
        Matcher parts = CONDITIONS.matcher(conditions);
        if (!parts.matches()) {
            return css;
        }
        String text = parts.group(1) == null ? css : block("@layer " + requireNonNullElse(parts.group(2), ""), css);
        text = parts.group(3) == null ? text : block("@supports (" + parts.group(3) + ")", text);
        return parts.group(4).isEmpty() ? text : block("@media " + parts.group(4), text);
    }

    private static String block(String rule, String css) {
        return rule + " {\n" + css + "\n}";
    }

    private static DiagnosticException fault(
            ImportRule rule, String css, ModuleId sheet, Job job, String problem, String fix) {
        Place place = Place.atOffset(sheet.relativeTo(job.settings().root()), css, rule.start());
        return new DiagnosticException(Diagnostic.at(place, css, rule.end() - rule.start(), problem, fix));
    }
}
