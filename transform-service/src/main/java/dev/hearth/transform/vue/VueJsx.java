package dev.hearth.transform.vue;

import dev.hearth.protocol.module.FileKinds;
import dev.hearth.transform.compilers.Compiler;
import dev.hearth.transform.compilers.CompilerOptions;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.compilers.Framework;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import io.vertx.core.Future;
import java.util.List;

/** JSX as Vue means it, in files of its own and in components. */
public final class VueJsx implements Step {
    private static final Compiler COMPILER =
            new Compiler("vue-jsx", List.of("@babel/core", "@vue/babel-plugin-jsx"), List.of("@vitejs/plugin-vue-jsx"));

    private final Compilers compilers;

    public VueJsx(Compilers compilers) {
        this.compilers = compilers;
    }

    @Override
    public boolean accepts(Source source, Job job) {
        boolean hasJsx = source.language().equals("jsx") || source.language().equals("tsx");
        return source.syntax() == null
                && FileKinds.SCRIPTS.contains(source.language())
                && Framework.named("vue-jsx", job).isFor(job.id(), hasJsx);
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        CompilerOptions options = job.session()
                .remember(
                        COMPILER,
                        CompilerOptions.class,
                        () -> CompilerOptions.withMode(
                                Framework.named("vue-jsx", job).options(), job.settings()));
        return compilers
                .run(COMPILER, options, source, job)
                .map(output -> source.after(output, source.language().contains("ts") ? "ts" : "js"));
    }
}
