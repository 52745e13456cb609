package dev.hearth.transform.preprocess;

import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.module.Reuse;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.transform.compilers.Compiler;
import dev.hearth.transform.compilers.CompilerOptions;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.compilers.StylePartials;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import dev.hearth.transform.pipeline.StepOutput;
import dev.hearth.transform.sass.SassCompiler;
import io.vertx.core.Future;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sass, Less and Stylus to CSS, with the options of {@code css.preprocessorOptions}. */
public final class Preprocessors implements Step {
    private static final Set<String> LANGUAGES = Set.of("scss", "sass", "less", "styl", "stylus", "sss");
    private static final Compiler SUGARSS = Compiler.of("sugarss", "sugarss");
    private static final Compiler LESS = Compiler.of("less", "less");
    private static final Compiler STYLUS = Compiler.of("stylus", "stylus");

    private final Bus bus;
    private final Compilers compilers;
    private final SassCompiler sass;

    public Preprocessors(Bus bus, Compilers compilers, SassCompiler sass) {
        this.bus = bus;
        this.compilers = compilers;
        this.sass = sass;
        compilers.offer("import", StylePartials::answer);
        compilers.offer(
                "style",
                (block, task) -> compile(
                                Source.of(block.getString("code"), block.getString("language"))
                                        .keptLocal(),
                                task.job())
                        .map(output -> {
                            task.include(output);
                            return new JsonObject().put("code", output.code());
                        }));
    }

    private record Setup(CompilerOptions options, @Nullable Object additionalData) {
        /** Whether the config may add a secret to a sheet: through a function, or by quoting an env variable. */
        boolean isPrivate() {
            return additionalData instanceof JsonObject || options.json().containsKey("private");
        }
    }

    /** All that preprocessing depends on beyond the files, for a step that does it within its own. */
    public static JsonObject fingerprint(Job job) {
        return new JsonObject()
                .put("options", allOptions(job))
                .put("aliases", aliases(job))
                .put("sass", SassCompiler.VERSIONS);
    }

    @Override
    public boolean accepts(Source source, Job job) {
        return LANGUAGES.contains(source.language());
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        return compile(source, job).map(output -> source.after(output, "css"));
    }

    private Future<StepOutput> compile(Source source, Job job) {
        String language = source.language();
        if (!LANGUAGES.contains(language)) {
            throw new DiagnosticException(
                    job.name(), "Hearth has no preprocessor for " + language, "use Sass, Less or Stylus.");
        }
        Setup setup = job.session().remember("preprocessor " + language, Setup.class, () -> setup(language, job));
        if (setup.additionalData() instanceof JsonObject) {
            job.limitReuse(Reuse.NEVER);
        }
        if (setup.isPrivate()) {
            job.restOn(null);
        }
        Source own = setup.isPrivate() ? source.keptLocal() : source;
        return withAdditionalData(own, setup.additionalData(), job).compose(input -> {
            Future<StepOutput> output = switch (language) {
                case "scss", "sass" ->
                    setup.options().live()
                            ? compilers.run(sassPackage(job), setup.options(), input, job)
                            : sass.compile(input, setup.options(), job);
                case "less" -> compilers.run(LESS, setup.options(), input, job);
                case "sss" -> compilers.run(SUGARSS, setup.options(), input, job);
                default -> compilers.run(STYLUS, setup.options(), input, job);
            };
            return output.recover(failure -> Future.failedFuture(withoutAddedLines(failure, source, input, job)))
                    .map(made -> setup.isPrivate() ? made.asUnrepeatable() : made);
        });
    }

    /** Importers and functions are JavaScript that takes Sass's own objects, so the project's package runs them. */
    private static Compiler sassPackage(Job job) {
        boolean hasPlainSass = Stream.iterate(job.settings().root(), Objects::nonNull, Path::getParent)
                .anyMatch(folder -> folder.resolve("node_modules/sass/package.json")
                        .toFile()
                        .exists());
        return Compiler.of("sass", hasPlainSass ? "sass" : "sass-embedded");
    }

    private static JsonObject allOptions(Job job) {
        return new JsonObject(job.settings().compile().css()).getValue("preprocessorOptions") instanceof JsonObject all
                ? all
                : new JsonObject();
    }

    /** They decide which files an import means. */
    private static String aliases(Job job) {
        return job.settings().resolve().aliases().stream()
                .map(alias -> alias.find().source() + " " + alias.replacement())
                .collect(joining("\n"));
    }

    private static Setup setup(String language, Job job) {
        JsonObject all = allOptions(job);
        Object written = all.getValue(
                language, language.startsWith("styl") ? all.getValue("styl", all.getValue("stylus")) : null);
        JsonObject options = written instanceof JsonObject object ? object : new JsonObject();
        boolean wantsMap = !job.settings().building()
                && Boolean.TRUE.equals(new JsonObject(job.settings().compile().css()).getValue("devSourcemap"));
        Object additionalData = options.remove("additionalData");
        return new Setup(
                CompilerOptions.of(options.put("aliases", aliases(job)).put("devSourcemap", wantsMap), job.settings()),
                additionalData);
    }

    private Future<Source> withAdditionalData(Source source, @Nullable Object data, Job job) {
        if (data instanceof JsonObject function && function.getValue("$live") instanceof String handle) {
            var call = new ConfigMessages.Call(
                    handle, JsonArray.of(source.code(), job.id().path()).encode());
            return bus.request(ConfigMessages.CALL, call).map(returned -> {
                Object value = Json.decodeValue(returned.json());
                String code = String.valueOf(value instanceof JsonObject object ? object.getValue("content") : value);
                return source.withCode(code, source.language());
            });
        }
        return Future.succeededFuture(
                data instanceof String text ? source.withCode(text + "\n" + source.code(), source.language()) : source);
    }

    private static Throwable withoutAddedLines(Throwable failure, Source typed, Source input, Job job) {
        int added = (int) (input.code().lines().count() - typed.code().lines().count());
        if (added > 0
                && failure instanceof DiagnosticException known
                && known.diagnostic().place().file().equals(job.name())) {
            Diagnostic fault = known.diagnostic();
            Place place = fault.place();
            return place.line() > added
                    ? job.faultAt(typed, place.line() - added, place.column(), 1, fault.problem(), fault.fix())
                    : new DiagnosticException(job.name(), fault.problem(), "correct the config's additionalData.");
        }
        return failure;
    }
}
