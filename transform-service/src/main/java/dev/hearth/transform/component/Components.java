package dev.hearth.transform.component;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A component's script is its own module, and each of its other blocks is one more. One compile gives them all. */
public final class Components implements Step {
    private final List<ComponentCompiler> compilers;

    public Components(List<ComponentCompiler> compilers) {
        this.compilers = compilers;
    }

    private record Compiled(Source input, StepOutput output, JsonObject details) {}

    private record Compiling(Job job, Future<Compiled> result) {}

    /** Whether the module is a component's whole file. */
    public boolean isComponent(Job job) {
        return compilerOf(job).isPresent();
    }

    /** Whether the module's text lies inside a component's file. */
    public boolean isBlock(Job job) {
        return isBlock(job.id()) && isComponent(job.sibling(job.id().withQuery("")));
    }

    /** Whether the id has the form of a block's. Another plugin, such as Vue 2's, may be the one that compiles it. */
    public boolean isBlock(ModuleId id) {
        return id.has("type") && !id.has("src") && compilers.stream().anyMatch(compiler -> id.has(compiler.marker()));
    }

    @Override
    public boolean accepts(Source source, Job job) {
        return source.syntax() == null && isComponent(job);
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        return compileOnce(source, job)
                .map(compiled ->
                        source.after(compiled.output(), compiled.details().getString("language")));
    }

    /** {@code load} gives a component's text as its compiler gets it. */
    public Future<Source> loadBlock(Job job, Function<Job, Future<Source>> load) {
        Job whole = job.sibling(job.id().withQuery(""));
        return load.apply(whole)
                .compose(source -> compileOnce(source, whole))
                .onComplete(done -> job.dependOn(whole))
                .map(compiled -> {
                    JsonArray blocks = compiled.details().getJsonArray("blocks");
                    int index = job.id()
                            .parameter("index")
                            .filter(text -> text.matches("\\d{1,6}"))
                            .map(Integer::parseInt)
                            .orElse(0);
                    // A page may still ask for a block that an edit has removed.
                    JsonObject block = index < blocks.size() ? blocks.getJsonObject(index) : new JsonObject();
                    job.liesWithin(compiled.input().code(), block.getInteger("linesBefore", 0));
                    Source source = Source.of(block.getString("code", ""), block.getString("language", "css"));
                    return compiled.input().shareable() && compiled.output().repeatable() ? source : source.keptLocal();
                });
    }

    private Optional<ComponentCompiler> compilerOf(Job job) {
        if (job.id().has("type") || job.id().has("raw") || job.id().has("url")) {
            return Optional.empty();
        }
        return compilers.stream().filter(compiler -> compiler.isFor(job)).findFirst();
    }

    private Future<Compiled> compileOnce(Source source, Job job) {
        ComponentCompiler compiler = compilerOf(job)
                .orElseThrow(() -> new DiagnosticException(
                        job.name(),
                        "the config has no plugin for this kind of component",
                        "add Vue's or Svelte's plugin to it."));
        Compiling first = job.session()
                .remember(
                        List.of(job.id().path(), source.code(), job.wantsMaps()),
                        Compiling.class,
                        () -> new Compiling(
                                job,
                                Future.succeededFuture(source)
                                        .compose(input -> compiler.compile(input, job))
                                        .map(output -> new Compiled(
                                                source,
                                                output,
                                                new JsonObject(output.details().text())))));
        return first.result().andThen(done -> job.dependOn(first.job()));
    }
}
