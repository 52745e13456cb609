package dev.hearth.transform.script;

import dev.hearth.transform.compilers.Compiler;
import dev.hearth.transform.compilers.CompilerOptions;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** TypeScript's {@code emitDecoratorMetadata}, which esbuild lacks: the types are written in as further decorators. */
public final class DecoratorMetadata implements Step {
    private static final Compiler COMPILER = Compiler.of("decorator-metadata");
    private static final Pattern DECORATOR = Pattern.compile("(?m)(?:^|[(,{;]|export)[ \\t]*+@[A-Za-z_$]");

    private final Compilers compilers;

    public DecoratorMetadata(Compilers compilers) {
        this.compilers = compilers;
    }

    @Override
    public boolean accepts(Source source, Job job) {
        return source.language().contains("ts")
                && source.code().contains("class ")
                && source.code().indexOf('@') >= 0
                && DECORATOR.matcher(source.code()).find();
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        return job.compilerOptions().map(JsonObject::new).compose(options -> {
            if (!Stream.of("emitDecoratorMetadata", "experimentalDecorators")
                    .map(options::getValue)
                    .allMatch(Boolean.TRUE::equals)) {
                return Future.succeededFuture(source);
            }
            return compilers
                    .run(COMPILER, CompilerOptions.of(new JsonObject(), job.settings()), source, job)
                    .map(output -> source.withCode(output.code(), source.language()));
        });
    }
}
