package dev.hearth.transform.script;

import static java.util.Objects.requireNonNull;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.engines.esbuild.EsbuildMessage;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import dev.hearth.transform.pipeline.StepOutput;
import dev.hearth.transform.refresh.FastRefresh;
import dev.hearth.transform.syntax.Nesting;
import dev.hearth.transform.syntax.SyntaxScanner;
import dev.hearth.transform.syntax.Tokens;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * TypeScript, JSX, CommonJS, JSON or plain JavaScript to an ES module that is ready to link: one esbuild pass, then a
 * walk over its tokens.
 */
public final class ScriptStep implements Step {
    private static final String VERSIONS = StepVersions.of("script") + ", esbuild " + Esbuild.VERSION;

    private static final Map<String, String> LOADERS = Map.of(
            "js", "js", "mjs", "js", "cjs", "js", "jsx", "jsx", "ts", "ts", "mts", "ts", "cts", "ts", "tsx", "tsx",
            "json", "json");

    private final Esbuild esbuild;
    private final boolean isFirstPass;

    public ScriptStep(Esbuild esbuild) {
        this(esbuild, true);
    }

    private ScriptStep(Esbuild esbuild, boolean isFirstPass) {
        this.esbuild = esbuild;
        this.isFirstPass = isFirstPass;
    }

    /** For text that may hold Hearth's own uses of {@code import.meta.hot}, which no dialect's view must replace. */
    public ScriptStep again() {
        return new ScriptStep(esbuild, false);
    }

    /** For code that Hearth wrote in the form that esbuild prints, which needs no compiling. */
    public static Source generated(String code) {
        return Source.of(code, "js").withSyntax(SyntaxScanner.scan(Tokens.of(code), Set.of()));
    }

    @Override
    public boolean accepts(Source source, Job job) {
        return source.syntax() == null && LOADERS.containsKey(source.language());
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        String loader = requireNonNull(LOADERS.get(source.language()));
        Source input = withInjectedImport(source, loader, job);
        String refreshRuntime = FastRefresh.runtimeFor(job, source);
        return optionsFor(job, loader, refreshRuntime + source.language())
                .compose(options -> job.cached(
                        "script",
                        VERSIONS,
                        input,
                        options.digest(),
                        () -> compile(input, job, options, refreshRuntime)))
                .map(output -> input.after(output, "js")
                        .withSyntax(ModuleSyntax.readFrom(
                                new ByteReader(output.details().array()),
                                output.code().length())))
                .recover(failure -> failure instanceof EsbuildException refusal
                        ? afterRefusal(refusal.first(), source, input, job)
                        : Future.failedFuture(failure));
    }

    private static Source withInjectedImport(Source source, String loader, Job job) {
        String injected = job.settings().compile().script().get("jsxInject");
        return injected == null || !loader.endsWith("x")
                ? source
                : source.withCode(injected.replace('\n', ' ') + ";" + source.code(), source.language());
    }

    private Future<ScriptOptions> optionsFor(Job job, String loader, String passes) {
        Future<String> compilerOptions =
                loader.equals("js") || loader.equals("json") ? Future.succeededFuture("{}") : job.compilerOptions();
        // Maps take a quarter of esbuild's time and half of the cache, and only an open debugger asks for them.
        boolean withMap = job.wantsMaps() || job.settings().building();
        return compilerOptions.map(json -> job.session()
                .remember(
                        List.of(loader, json, passes, isFirstPass, withMap),
                        ScriptOptions.class,
                        () -> ScriptOptions.of(job.settings(), loader, json, passes, isFirstPass, withMap)));
    }

    private Future<StepOutput> compile(Source input, Job job, ScriptOptions options, String refreshRuntime) {
        Nesting.check(input, job);
        List<String> flags = options.flagsFor(input.code());
        flags.add("--sourcefile=" + job.name());
        if (job.settings().building() && job.id().isInPackage() && CommonJs.isEvident(input)) {
            return compileAsCommonJs(input, flags);
        }
        Future<Esbuild.Transformed> asModule = transform(input, job, flags);
        if (!job.settings().building()) {
            return asModule.map(result -> finish(result, input, job, refreshRuntime));
        }
        return asModule.compose(result -> CommonJs.isConverted(result.code())
                ? compileAsCommonJs(input, flags)
                : Future.succeededFuture(BundlerInput.of(result, false)));
    }

    private Future<StepOutput> compileAsCommonJs(Source input, List<String> flags) {
        return esbuild.transform(input.code(), BundlerInput.keepingCommonJs(flags))
                .map(kept -> BundlerInput.of(kept, true));
    }

    public static String withoutHashbang(String code) {
        return code.startsWith("#!") ? "//" + code.substring(2) : code;
    }

    private Future<Esbuild.Transformed> transform(Source source, Job job, List<String> flags) {
        boolean isOfPackage = job.name().startsWith("../") || job.id().isInPackage();
        String language = source.language();
        return esbuild.transform(source.code(), flags).compose(result -> {
            if (!CommonJs.isConverted(result.code())) {
                // A file with an empty export clause stays a module, though its output shows no export.
                return !language.startsWith("m") && CommonJs.onlyRequires(result.code())
                        ? esbuild.transform(source.code() + CommonJs.MARK, flags)
                                .map(marked -> CommonJs.isConverted(marked.code()) ? marked : result)
                        : Future.succeededFuture(result);
            }
            if (language.startsWith("c") || (isOfPackage && !language.startsWith("m"))) {
                return Future.succeededFuture(result);
            }
            return esbuild.transform(source.code() + "\nexport {};", flags)
                    .map(asModule ->
                            language.startsWith("m") || !CommonJs.isMeant(asModule.code()) ? asModule : result);
        });
    }

    private static StepOutput finish(Esbuild.Transformed result, Source input, Job job, String refreshRuntime) {
        String code = withoutHashbang(result.code());
        Optional<String> converted = CommonJs.withExports(code, List.of(input.code()));
        Tokens tokens = ReboostHot.rewrite(Tokens.of(converted.orElse(code)));
        if (!refreshRuntime.isEmpty() && converted.isEmpty()) {
            tokens = FastRefresh.instrument(tokens, refreshRuntime, job.name(), input);
        }
        tokens = FunctionNames.restore(tokens, input.code());
        ModuleSyntax syntax = SyntaxScanner.scan(tokens, converted.isPresent() ? Set.of("require") : Set.of());
        var details = new ByteWriter();
        (converted.isPresent() ? syntax.with(ModuleSyntax.Trait.COMMONJS) : syntax).writeTo(details);
        return StepOutput.of(tokens.code(), Bytes.of(result.sourceMap()), Bytes.wrap(details.toByteArray()));
    }

    private Future<Source> afterRefusal(EsbuildMessage error, Source source, Source input, Job job) {
        if (source.language().equals("js") && error.text().contains("JSX syntax extension")) {
            return run(source.withCode(source.code(), "jsx"), job);
        }
        Place place = error.place();
        return Future.failedFuture(
                job.faultAt(input, place.line(), place.column(), error.length(), error.text(), error.fix()));
    }
}
