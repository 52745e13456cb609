package dev.hearth.transform;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reuse;
import dev.hearth.protocol.settings.PluginSettings.Stage;
import dev.hearth.protocol.sourcemap.SourceMap;
import dev.hearth.transform.babel.BabelStep;
import dev.hearth.transform.compilers.Compilers;
import dev.hearth.transform.component.Components;
import dev.hearth.transform.css.CssModules;
import dev.hearth.transform.css.StyleDelivery;
import dev.hearth.transform.css.StyleImports;
import dev.hearth.transform.glob.GlobImports;
import dev.hearth.transform.load.InputSourceMap;
import dev.hearth.transform.load.Loader;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import dev.hearth.transform.plugins.PluginSteps;
import dev.hearth.transform.preact.PrefreshRuntime;
import dev.hearth.transform.preprocess.PostCssStep;
import dev.hearth.transform.preprocess.Preprocessors;
import dev.hearth.transform.script.DecoratorMetadata;
import dev.hearth.transform.script.NodeInterop;
import dev.hearth.transform.script.ScriptStep;
import dev.hearth.transform.svelte.SvelteCompiler;
import dev.hearth.transform.vue.VueCompiler;
import dev.hearth.transform.vue.VueJsx;
import dev.hearth.transform.vue.VueStyles;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;

/** The steps that a module goes through, in their order. */
final class Pipeline {
    private final Loader loader = new Loader();
    private final Esbuild esbuild;
    private final PluginSteps plugins;
    private final Components components;
    private final List<Step> steps;

    Pipeline(Esbuild esbuild, Compilers compilers, Preprocessors preprocessors, PluginSteps plugins) {
        var script = new ScriptStep(esbuild);
        ScriptStep scriptAgain = script.again();
        var svelte = new SvelteCompiler(compilers);
        this.esbuild = esbuild;
        this.plugins = plugins;
        this.components = new Components(List.of(new VueCompiler(compilers), svelte));
        this.steps = List.of(
                components,
                new DecoratorMetadata(compilers),
                new VueJsx(compilers),
                new BabelStep(compilers),
                preprocessors,
                new StyleImports(preprocessors),
                new PostCssStep(compilers),
                new VueStyles(compilers),
                new CssModules(esbuild),
                plugins.through(Stage.NORMAL, StyleImports::isCss),
                new StyleDelivery(),
                script,
                svelte,
                plugins.through(Stage.POST, source -> true),
                // Again, here and below, for a module whose text was changed after the last time.
                scriptAgain,
                new GlobImports(),
                scriptAgain);
    }

    Future<CompiledModule> compile(Job job, Optional<String> text) {
        return run(job, text)
                .map(source -> new CompiledModule(
                        job.id(),
                        source.code(),
                        syntaxOf(source, job),
                        job.reads(),
                        null,
                        job.sheet(),
                        job.reuse(),
                        job.sharedInputs()))
                .recover(failure -> job.hasUnmappedFault()
                        ? compile(job.sibling(job.id()).withMaps(), text)
                        : Future.succeededFuture(CompiledModule.broken(job.id(), job.reads(), job.diagnose(failure))));
    }

    /** Whether plugins are likely to give a component imports that its text does not show, as for a UI kit. */
    boolean getsImportsFromPlugins(Job job) {
        return components.isComponent(job) && plugins.followCompiling(job);
    }

    /** A component's blocks were seen with its file. */
    Future<Source> show(Job job, Optional<String> text) {
        return components.isBlock(job) ? Future.succeededFuture() : load(job, text);
    }

    Future<String> sourceMap(Job job, Optional<String> text) {
        var inputMap = new InputSourceMap();
        return load(job.withMaps(), text)
                .compose(source -> runFrom(0, inputMap.takeFrom(source), job))
                .map(source -> inputMap.extend(source.sourceMap().withSource(job.name(), job.loadedText()), job))
                .otherwise(SourceMap.EMPTY)
                .map(map -> map.toJson().encode());
    }

    /** The text that the first step gets. */
    Future<Source> load(Job job, Optional<String> text) {
        boolean isBlock = text.isEmpty() && components.isBlock(job);
        Future<Source> own = Future.succeededFuture(job)
                .compose(unused -> isBlock ? components.loadBlock(job, whole -> load(whole, text)) : loadOwn(job, text))
                .andThen(loaded ->
                        job.loaded(loaded.succeeded() ? loaded.result().code() : ""));
        return plugins.load(own, isBlock || text.isPresent(), components.isComponent(job), job)
                .map(source -> asPluginMadeIt(source, job));
    }

    /** A plugin may make a script under a component's name. Vite's own plugins pass over such ids too. */
    private Source asPluginMadeIt(Source source, Job job) {
        if (!FileKinds.COMPONENTS.contains(source.language())) {
            return source;
        }
        boolean isCompiled = !components.isComponent(job) && !source.code().equals(job.loadedText());
        boolean isScript = (job.id().path().startsWith("\0")
                        || !source.code().equals(job.loadedText())
                        || !job.id().isFile())
                && source.code().matches("(?s)\\s*+(import|export|const)\\b.*");
        return isCompiled || isScript ? source.withCode(source.code(), "js") : source;
    }

    private Future<Source> loadOwn(Job job, Optional<String> text) {
        return job.id().equals(PrefreshRuntime.ID)
                ? PrefreshRuntime.load(esbuild, job)
                : Future.succeededFuture(loader.load(job, text));
    }

    private Future<Source> run(Job job, Optional<String> text) {
        if (text.isPresent() && job.id().has(ModuleId.FINISHED_STYLE)) {
            return new StyleDelivery().run(Source.of(text.get(), "css"), job);
        }
        return load(job, text).compose(source -> runFrom(0, source, job));
    }

    private Future<Source> runFrom(int first, Source source, Job job) {
        for (int i = first; i < steps.size(); i++) {
            if (steps.get(i).accepts(source, job)) {
                int next = i + 1;
                return steps.get(i).run(source, job).compose(result -> runFrom(next, result, job));
            }
        }
        return Future.succeededFuture(source);
    }

    private static ModuleSyntax syntaxOf(Source source, Job job) {
        ModuleSyntax syntax = source.syntax();
        if (syntax == null) {
            throw new DiagnosticException(
                    job.name(),
                    "no step or plugin turns ." + source.language() + " files into modules",
                    "import it with ?url or ?raw, list it in assetsInclude, or add its plugin to the config.");
        }
        if (NodeInterop.applies(syntax, job)) {
            syntax = syntax.with(ModuleSyntax.Trait.NODE_INTEROP);
        }
        return job.reuse() != Reuse.NEVER ? syntax : syntax.with(ModuleSyntax.Trait.UNREPEATABLE);
    }
}
