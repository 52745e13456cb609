package dev.hearth.transform.css;

import static java.util.stream.Collectors.joining;

import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import dev.hearth.transform.pipeline.StepOutput;
import dev.hearth.transform.syntax.Literals;
import dev.hearth.transform.syntax.Nesting;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives the classes of a CSS module names of their own, through esbuild. Each name holds a hash of the sheet's path, so
 * that two {@code styles.module.css} never collide, and it is the same on every machine and in a build.
 */
public final class CssModules implements Step {
    private static final String VERSIONS = StepVersions.of("css-module") + ", esbuild " + Esbuild.VERSION;
    private static final Pattern MODULE_NAME = Pattern.compile("\\.module\\.\\w+(?:$|[?&])");
    private static final Pattern NAMES_ENTRY =
            Pattern.compile("(?m)^  (\"(?:[^\"\\\\]|\\\\.)*+\"|[^\\s:]+): \"(.*)\",?$");

    /** esbuild makes the names of containers and counter styles local too, and CSS modules elsewhere do not. */
    private static final Pattern GLOBAL_NAMES =
            Pattern.compile("(?m)^ *+(?:@container|@counter-style|container(?:-name)?:|list-style(?:-type)?:) .*");

    private static final String ENTRY = "entry";

    private final Esbuild esbuild;

    public CssModules(Esbuild esbuild) {
        this.esbuild = esbuild;
    }

    @Override
    public boolean accepts(Source source, Job job) {
        return StyleImports.isCss(source)
                && ReboostSheets.scopeOf(source.code(), job.settings())
                        .map(scope -> !scope.equals("none"))
                        .orElseGet(() -> job.id().has("css-module")
                                || MODULE_NAME.matcher(job.id().toString()).find());
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        JsonObject options = new JsonObject(job.settings().compile().css()).getJsonObject("modules", new JsonObject());
        var scoped = new ScopedNames(options, job);
        boolean isGlobal = "global"
                .equals(ReboostSheets.scopeOf(source.code(), job.settings())
                        .orElse(options.getString("scopeBehaviour")));
        Digest key = Digest.of(scoped.key() + (isGlobal ? " global" : ""));
        return ImportedValues.inline(source.code(), job)
                .map(css -> source.withCode(css, source.language()))
                .compose(input ->
                        job.cached("css-module", VERSIONS, input, key, () -> compile(input, scoped, isGlobal, job)))
                .map(output -> {
                    job.classNames(new JsonObject(output.details().text()));
                    return source.withCode(output.code(), "css");
                });
    }

    private Future<StepOutput> compile(Source source, ScopedNames scoped, boolean isGlobal, Job job) {
        Nesting.check(source, job);
        var sheet = new InteroperableCss(source.code(), job.name());
        List<String> flags = List.of("--bundle", "--format=esm", "--outdir=out", "--charset=utf8");
        var plugin =
                new SingleSheet(scoped.prefix() + ".module.css", sheet.css(), isGlobal ? "global-css" : "local-css");
        return esbuild.build(job.settings().root(), List.of(new Esbuild.Entry(ENTRY, ENTRY)), flags, plugin)
                .map(built -> {
                    var names = new JsonObject();
                    NAMES_ENTRY
                            .matcher(output(built, ".js"))
                            .results()
                            .forEach(entry -> names.put(
                                    Literals.unescape(entry.group(1).replaceAll("^\"|\"$", "")),
                                    scoped.inList(Literals.unescape(entry.group(2)))));
                    return StepOutput.of(
                            scoped.inSheet(withGlobalNames(output(built, ".css"), scoped)),
                            Bytes.EMPTY,
                            Bytes.of(sheet.describe(names).encode()));
                })
                .recover(failure -> Future.failedFuture(
                        failure instanceof EsbuildException refusal
                                ? new DiagnosticException(refusal.first().in(job.name(), sheet.css()))
                                : failure));
    }

    private static String withGlobalNames(String css, ScopedNames scoped) {
        return GLOBAL_NAMES
                .matcher(css)
                .replaceAll(names -> Matcher.quoteReplacement(names.group().replace(scoped.prefix() + "_", "")));
    }

    private static String output(Esbuild.Built built, String extension) {
        return built.files().stream()
                .filter(file -> file.path().toString().endsWith(extension))
                .map(file -> file.contents().text())
                .collect(joining());
    }

    /** esbuild tells a sheet's names only to a script that imports it, and names them after the file. */
    private record SingleSheet(String fileName, String css, String loader) implements BuildPlugin {
        @Override
        public Optional<String> resolveFilter() {
            return Optional.of(".*");
        }

        @Override
        public Optional<String> loadFilter() {
            return Optional.of(".*");
        }

        @Override
        public Future<Optional<Target>> resolve(Import request) {
            boolean isOurs =
                    request.kind().equals("entry-point") || request.kind().equals("import-statement");
            return Future.succeededFuture(Optional.of(
                    isOurs ? Target.in("sheet", request.specifier()) : Target.external(request.specifier())));
        }

        @Override
        public Future<Optional<Contents>> load(Load request) {
            String script = "export { default } from " + ScriptText.quote(fileName);
            return Future.succeededFuture(Optional.of(
                    request.path().equals(ENTRY)
                            ? new Contents(Bytes.of(script), "js", null)
                            : new Contents(Bytes.of(css), loader, null)));
        }
    }
}
