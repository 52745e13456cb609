package dev.hearth.transform.plugins;

import dev.hearth.protocol.bus.Batcher;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.plugin.PluginMessages.Outcome;
import dev.hearth.protocol.plugin.PluginMessages.Work;
import dev.hearth.protocol.settings.PluginSettings.Hook;
import dev.hearth.protocol.settings.PluginSettings.Stage;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.transform.compilers.Task;
import dev.hearth.transform.load.Loader;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Plugins' hooks among the built-in steps. A module goes through the stages in order, and through as many in one
 * crossing as have no built-in step between them. A crossing is cached only if every hook in it may be.
 */
public final class PluginSteps {
    private static final String VERSION = "1";
    private static final Set<String> PLAIN_SCRIPTS = Set.of("js", "mjs", "cjs");

    private final Context context;
    private final Bus bus;

    public PluginSteps(Context context, Bus bus) {
        this.context = context;
        this.bus = bus;
    }

    private record Line(HookIndex index, Batcher<Work, Outcome> batcher) {}

    /**
     * Runs the load hooks, and the transform hooks that come before any built-in step.
     *
     * @param own what Hearth loaded, or why it could not
     * @param isFixed whether that text has no file, so that only a {@code pre} hook may load another
     */
    public Future<Source> load(Future<Source> own, boolean isFixed, boolean isComponent, Job job) {
        if (!concernsPlugins(job)) {
            return own;
        }
        return own.transform(loaded -> {
            Source source = loaded.succeeded() ? loaded.result() : Source.of("", languageOf(job.id()));
            boolean isAsset = source.syntax() != null;
            // As in Vite, a plain script or a file of an unknown kind reaches normal plugins as it was typed.
            Stage through = isComponent ? Stage.EARLY : hasBuiltInStep(source.language()) ? Stage.PRE : Stage.POST;
            var work = new Work(
                    job.id(),
                    loaded.succeeded() ? source.code() : null,
                    source.language(),
                    isAsset || isFixed ? Stage.PRE : Stage.POST,
                    Stage.PRE,
                    through);
            return cross(work, source, job)
                    .compose(result -> result.map(Future::succeededFuture).orElse(own));
        });
    }

    /** The step that takes a module of a fitting language through the stages that it has not yet passed. */
    public Step through(Stage last, Predicate<Source> fits) {
        return new Step() {
            @Override
            public boolean accepts(Source source, Job job) {
                return concernsPlugins(job) && job.stagesAhead().contains(last) && fits.test(source);
            }

            @Override
            public Future<Source> run(Source source, Job job) {
                var work = new Work(
                        job.id(),
                        source.code(),
                        source.language(),
                        null,
                        job.stagesAhead().get(0),
                        last);
                return cross(work, source, job).map(result -> result.orElse(source));
            }
        };
    }

    /** Whether a hook will see the module once it is compiled, and so may add imports that its text does not show. */
    public boolean followCompiling(Job job) {
        var work = new Work(job.id(), null, "js", null, Stage.NORMAL, Stage.POST);
        return concernsPlugins(job) && lineOf(job).index().anyMatchesId(work);
    }

    private Line lineOf(Job job) {
        return job.session()
                .remember(this, Line.class, () -> lineFor(job.session().scope()));
    }

    private static boolean concernsPlugins(Job job) {
        return !job.settings().plugins().hooks().isEmpty() && !job.id().path().startsWith(BuiltIns.PREFIX);
    }

    private static String languageOf(ModuleId id) {
        return Loader.languageInQuery(id).orElse(id.extension());
    }

    private static boolean hasBuiltInStep(String language) {
        return !PLAIN_SCRIPTS.contains(language)
                && (FileKinds.SCRIPTS.contains(language)
                        || FileKinds.STYLES.contains(language)
                        || language.equals("json"));
    }

    /** Empty if no hook changed anything. */
    private Future<Optional<Source>> cross(Work work, Source source, Job job) {
        Line line = lineOf(job);
        List<Hook> hooks = line.index().hooksFor(work);
        job.passStagesThrough(work.through());
        if (hooks.isEmpty()) {
            return Future.succeededFuture(Optional.empty());
        }
        Supplier<Future<StepOutput>> run = () -> line.batcher().ask(work).map(outcome -> outputOf(outcome, job));
        if (hooks.stream().anyMatch(hook -> hook.cacheKey() == null)) {
            return run.get().map(output -> resultOf(output.asUnrepeatable(), source, job));
        }
        List<String> parts = new ArrayList<>(List.of(
                work.id().query(),
                work.language(),
                work.from().name(),
                work.through().name(),
                job.settings().mode()));
        parts.add(job.settings().building() + " " + (work.code() == null));
        hooks.forEach(hook -> parts.add(hook.plugin() + " " + hook.kind() + " " + hook.cacheKey()));
        // A virtual module's name may hold a path of this machine.
        Source input = job.id().isFile() ? source : source.keptLocal();
        return job.cached("plugins", VERSION, input, Digest.ofParts(parts), run)
                .map(output -> resultOf(output, input, job));
    }

    private Line lineFor(Scope scope) {
        return new Line(
                new HookIndex(scope.settings().plugins()),
                new Batcher<>(
                        context,
                        works -> bus.request(PluginMessages.RUN, new PluginMessages.Works(scope, works))
                                .map(PluginMessages.Outcomes::outcomes)));
    }

    private static StepOutput outputOf(Outcome outcome, Job job) {
        var task = new Task(job);
        outcome.reads().files().forEach(file -> task.read(file, FileFact.Kind.CONTENT));
        outcome.reads().folders().forEach(folder -> task.read(folder, FileFact.Kind.LISTING));
        Diagnostic fault = outcome.fault();
        if (fault != null) {
            throw new DiagnosticException(fault);
        }
        if (!outcome.repeatable()) {
            task.markUnrepeatable();
        }
        String code = outcome.code();
        if (code == null) {
            return task.output("", "", "");
        }
        var details = new JsonObject()
                .put("loaded", outcome.loaded())
                .put("maps", new JsonArray(outcome.maps()))
                .put("language", outcome.language())
                .put("reached", outcome.reached().name());
        return task.output(code, "", details.encode());
    }

    private static Optional<Source> resultOf(StepOutput output, Source source, Job job) {
        if (output.details().isEmpty()) {
            return Optional.empty();
        }
        var details = new JsonObject(output.details().text());
        job.passStagesThrough(Stage.valueOf(details.getString("reached")));
        Optional.ofNullable(details.getString("loaded")).ifPresent(job::loaded);
        List<Bytes> maps = new ArrayList<>(source.maps());
        details.getJsonArray("maps").forEach(map -> maps.add(Bytes.of(map.toString())));
        String declared = details.getString("language");
        String language = languageAfter(declared.isEmpty() ? source.language() : declared, output.code());
        return Optional.of(new Source(output.code(), language, maps, source.shareable() && output.repeatable(), null));
    }

    /** What a plugin makes of a file that Hearth does not know, or of JSON, is taken for a script. */
    private static String languageAfter(String language, String code) {
        if (language.equals("json")) {
            return code.stripLeading().matches("(?s)[\\[{\"\\d-].*|(?:true|false|null)\\s*") ? "json" : "js";
        }
        return hasBuiltInStep(language) || FileKinds.isCode(language) ? language : "js";
    }
}
