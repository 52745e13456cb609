package dev.hearth.transform;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.engines.script.Engines;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.transform.TransformMessages;
import dev.hearth.protocol.transform.TransformMessages.Compile;
import dev.hearth.protocol.transform.TransformMessages.Compiled;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.packages.PackageBundler;
import dev.hearth.transform.pipeline.CompileLog;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Session;
import dev.hearth.transform.pipeline.StepTrace;
import dev.hearth.transform.plugins.PluginSteps;
import dev.hearth.transform.preprocess.Preprocessors;
import dev.hearth.transform.sass.SassCompiler;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Binds the transform addresses. Deploy it as a worker: steps read files. */
public final class TransformVerticle extends VerticleBase {
    private final Bus bus;
    private final Esbuild esbuild;
    private final CompileLog log;
    private final Invocation invocation;
    private final Terminal terminal;
    private final PackageBundler bundler;
    private final List<Runnable> closers = new ArrayList<>();
    private @Nullable Session session;

    public TransformVerticle(
            Bus bus, Invocation invocation, Esbuild esbuild, MeterRegistry registry, Terminal terminal) {
        this.bus = bus;
        this.esbuild = esbuild;
        this.log = new CompileLog(registry);
        this.invocation = invocation;
        this.terminal = terminal;
        this.bundler = new PackageBundler(esbuild);
    }

    @Override
    public Future<?> start() {
        var compilers =
                new Compilers(vertx, bus, new Engines(vertx, invocation, System.getenv(), esbuild, terminal), terminal);
        var sass = new SassCompiler(context, terminal);
        var pipeline = new Pipeline(
                esbuild, compilers, new Preprocessors(bus, compilers, sass), new PluginSteps(context, bus));
        var scan = new DependencyScan(pipeline);
        closers.addAll(List.of(compilers::stop, sass::close));
        return Future.all(
                bus.serve(
                        ScriptMessages.ASK_TRANSFORMER,
                        question -> compilers.assist(question.object()).map(ScriptMessages.JsonText::of)),
                bus.serve(
                        TransformMessages.COMPILE,
                        request -> each(request, (job, text) -> compile(pipeline, job, text))
                                .map(Compiled::new)),
                bus.serve(
                        TransformMessages.SURVEY,
                        request -> each(request, scan::survey).map(Compiled::new)),
                bus.serve(
                        TransformMessages.SKIM,
                        request -> each(request, scan::skim).map(Compiled::new)),
                bus.serve(
                        TransformMessages.SOURCE_MAPS,
                        request -> each(request, pipeline::sourceMap).map(TransformMessages.SourceMaps::new)),
                bus.serve(ScriptMessages.CALL_COMPILERS, compilers::callScript),
                bus.serve(
                        TransformMessages.BUNDLE_MAPS,
                        request -> bundler.sourceMaps(
                                        sessionFor(request.bundle().scope()), request)
                                .map(TransformMessages.SourceMaps::new)),
                bus.serve(TransformMessages.BUNDLE, request -> bundler.bundle(sessionFor(request.scope()), request)),
                bus.serve(
                        TransformMessages.WARM_UP,
                        request -> each(request, (job, text) -> pipeline.compile(job.asWarmUp(), text))
                                .map(Nothing.NOTHING)),
                bus.serve(
                        TransformMessages.REPLAY,
                        request -> each(request, (job, text) -> pipeline.compile(job.asReplay(), text))
                                .map(Compiled::new)),
                bus.serve(
                        TransformMessages.SHOW,
                        request -> each(request, pipeline::show).map(Nothing.NOTHING)),
                bus.serve(TransformMessages.OBSERVED, nothing -> Future.succeededFuture(compilers.observed())),
                bus.serve(TransformMessages.STATS, nothing -> Future.succeededFuture(log.stats())));
    }

    @Override
    public Future<?> stop() {
        closers.forEach(Runnable::run);
        return Future.succeededFuture();
    }

    private Future<CompiledModule> compile(Pipeline pipeline, Job job, Optional<String> text) {
        if (!terminal.isDebugging()) {
            return pipeline.compile(job, text);
        }
        var trace = new StepTrace();
        return pipeline.compile(job.tracedBy(trace), text).andThen(done -> terminal.debug(trace.describe(job.name())));
    }

    private <T> Future<List<T>> each(Compile request, BiFunction<Job, Optional<String>, Future<T>> work) {
        Session current = sessionFor(request.scope());
        return Futures.mapAll(
                request.ids(),
                id -> work.apply(
                        new Job(current, id),
                        Optional.ofNullable(request.texts().get(id))));
    }

    private Session sessionFor(Scope scope) {
        if (session == null || session.scope().epoch() != scope.epoch()) {
            session = new Session(context, bus, scope, log);
        }
        return session;
    }
}
