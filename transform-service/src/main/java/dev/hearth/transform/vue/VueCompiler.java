package dev.hearth.transform.vue;

import dev.hearth.protocol.settings.Settings;
import dev.hearth.transform.compilers.Compiler;
import dev.hearth.transform.compilers.CompilerOptions;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.compilers.Framework;
import dev.hearth.transform.component.ComponentCompiler;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;

/** Vue's single-file components. */
public final class VueCompiler implements ComponentCompiler {
    private static final Compiler COMPILER = Compiler.of("vue", "vue");

    private final Compilers compilers;

    public VueCompiler(Compilers compilers) {
        this.compilers = compilers;
    }

    @Override
    public String marker() {
        return "vue";
    }

    @Override
    public boolean isFor(Job job) {
        return Framework.named("vue", job).isFor(job.id(), job.id().extension().equals("vue"));
    }

    @Override
    public Future<StepOutput> compile(Source source, Job job) {
        return compilers.run(
                COMPILER, job.session().remember(COMPILER, CompilerOptions.class, () -> options(job)), source, job);
    }

    private static CompilerOptions options(Job job) {
        Settings settings = job.settings();
        JsonObject options = Framework.named("vue", job)
                .options()
                .put("hasBase", settings.building() || !settings.page().base().equals("/"))
                .put("hasPlugins", !settings.plugins().hooks().isEmpty());
        return CompilerOptions.withMode(options, settings);
    }
}
