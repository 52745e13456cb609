package dev.hearth.transform.svelte;

import dev.hearth.protocol.settings.Settings;
import dev.hearth.transform.compilers.Compiler;
import dev.hearth.transform.compilers.CompilerOptions;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.compilers.Framework;
import dev.hearth.transform.component.ComponentCompiler;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import dev.hearth.transform.pipeline.StepOutput;
import dev.hearth.transform.preprocess.Preprocessors;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Svelte's components; and, as a step, its {@code .svelte.js} modules once their types are gone. */
public final class SvelteCompiler implements ComponentCompiler, Step {
    private static final Compiler COMPILER = Compiler.of("svelte", "svelte");
    private static final Pattern RUNE_MODULE = Pattern.compile("\\.svelte\\.(?:[^/]+\\.)?[jt]s$");

    private final Compilers compilers;

    public SvelteCompiler(Compilers compilers) {
        this.compilers = compilers;
    }

    private record Setup(
            CompilerOptions forComponents, CompilerOptions forModules, List<String> extensions, List<Path> lookups) {}

    @Override
    public String marker() {
        return "svelte";
    }

    @Override
    public boolean isFor(Job job) {
        Framework svelte = Framework.named("svelte", job);
        return svelte.isOn()
                && svelte.isFor(
                        job.id(),
                        setup(job).extensions().stream().anyMatch(job.id().path()::endsWith));
    }

    @Override
    public Future<StepOutput> compile(Source source, Job job) {
        setup(job).lookups().forEach(job::dependOn);
        return compilers.run(COMPILER, setup(job).forComponents(), source, job);
    }

    @Override
    public boolean accepts(Source source, Job job) {
        return Framework.named("svelte", job).isOn()
                && job.id().query().isEmpty()
                && RUNE_MODULE.matcher(job.id().path()).find();
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        setup(job).lookups().forEach(job::dependOn);
        return compilers.run(COMPILER, setup(job).forModules(), source, job).map(output -> source.after(output, "js"));
    }

    private static Setup setup(Job job) {
        return job.session().remember(COMPILER, Setup.class, () -> {
            Settings settings = job.settings();
            JsonObject options = Framework.named("svelte", job).options();
            List<Path> lookups = configNames(options.getValue("configFile"))
                    .map(settings.root()::resolve)
                    .toList();
            lookups.stream()
                    .filter(Files::isRegularFile)
                    .findFirst()
                    .ifPresent(file -> options.put("configPath", file.toString()));
            // A component's styles are preprocessed within its own step.
            options.put("styleOptions", Preprocessors.fingerprint(job));
            List<String> extensions = options.getJsonArray("extensions", JsonArray.of(".svelte")).stream()
                    .map(Object::toString)
                    .toList();
            return new Setup(
                    CompilerOptions.withMode(options.copy(), settings),
                    CompilerOptions.withMode(options.put("isModule", true), settings),
                    extensions,
                    lookups);
        });
    }

    private static Stream<String> configNames(@Nullable Object chosen) {
        if (chosen instanceof String name) {
            return Stream.of(name);
        }
        return Boolean.FALSE.equals(chosen)
                ? Stream.empty()
                : Stream.of("js", "ts", "mjs", "mts", "cjs").map("svelte.config."::concat);
    }
}
