package dev.hearth.transform.vue;

import dev.hearth.protocol.module.ModuleId;
import dev.hearth.transform.compilers.Compiler;
import dev.hearth.transform.compilers.CompilerOptions;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.compilers.Framework;
import dev.hearth.transform.css.StyleImports;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;

/** Scopes a component's style block once it is plain CSS. */
public final class VueStyles implements Step {
    private static final Compiler COMPILER = Compiler.of("vue-style", "vue");

    private final Compilers compilers;

    public VueStyles(Compilers compilers) {
        this.compilers = compilers;
    }

    @Override
    public boolean accepts(Source source, Job job) {
        ModuleId id = job.id();
        return StyleImports.isCss(source)
                && id.has("vue")
                && Framework.named("vue", job).isOn()
                && (id.has("scoped") || source.code().contains("v-bind"));
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        ModuleId id = job.id();
        var options = new JsonObject()
                .put(
                        "id",
                        id.parameter("scoped")
                                .or(() -> id.parameter("component"))
                                .orElse(""))
                .put("scoped", id.has("scoped"))
                .put("style", Framework.named("vue", job).options().getValue("style"));
        return compilers
                .run(COMPILER, CompilerOptions.withMode(options, job.settings()), source, job)
                .map(output -> source.after(output, "css"));
    }
}
