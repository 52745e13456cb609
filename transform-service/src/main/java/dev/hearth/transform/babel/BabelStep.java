package dev.hearth.transform.babel;

import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.transform.compilers.Compiler;
import dev.hearth.transform.compilers.CompilerOptions;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.compilers.Framework;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;

/** Babel, for a config that gives React's or Preact's plugin a {@code babel} option. It runs before esbuild. */
public final class BabelStep implements Step {
    private static final Compiler COMPILER =
            new Compiler("babel", List.of("@babel/core"), List.of("@vitejs/plugin-react", "@preact/preset-vite"));

    private final Compilers compilers;

    public BabelStep(Compilers compilers) {
        this.compilers = compilers;
    }

    private record Setup(Framework framework, CompilerOptions options, boolean isWanted) {}

    @Override
    public boolean accepts(Source source, Job job) {
        Setup setup = setup(job);
        ModuleId id = job.id();
        return setup.isWanted()
                && source.syntax() == null
                && FileKinds.SCRIPTS.contains(source.language())
                && id.isFile()
                && !id.isInPackage()
                && setup.framework().isFor(id, FileKinds.SCRIPTS.contains(id.extension()));
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        return compilers
                .run(COMPILER, setup(job).options(), source, job)
                .map(output -> source.after(output, source.language()));
    }

    private static Setup setup(Job job) {
        return job.session().remember("babel", Setup.class, () -> {
            Framework react = Framework.named("react", job);
            Framework framework = react.isOn() ? react : Framework.named("preact", job);
            JsonObject options = framework.options();
            boolean isWanted = options.getValue("babel") instanceof JsonObject babel
                    && babel.stream()
                            .anyMatch(option -> !(option.getValue() instanceof JsonArray list && list.isEmpty()));
            return new Setup(framework, CompilerOptions.of(options, job.settings()), isWanted);
        });
    }
}
