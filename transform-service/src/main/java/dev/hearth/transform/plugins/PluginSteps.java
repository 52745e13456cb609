package dev.hearth.transform.plugins;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.PluginMessages.Work;
import dev.hearth.protocol.settings.PluginSettings.Stage;
import dev.hearth.transform.load.Loader;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Plugins' hooks among the built-in steps. A module goes through the stages in order, and through as many in one
 * crossing as have no built-in step between them.
 */
public final class PluginSteps {
    private static final Pattern IMPORT = Pattern.compile("\\bimport[\\s{\"']");
    private static final Set<String> PLAIN_SCRIPTS = Set.of("js", "mjs", "cjs");

    private final Context context;
    private final Bus bus;
    private @Nullable PluginInputs inputs;
    private boolean haveAddedImports;

    public PluginSteps(Context context, Bus bus) {
        this.context = context;
        this.bus = bus;
    }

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
                return cross(work, source, job)
                        .onSuccess(result -> result.ifPresent(made -> noteImports(source, made, job)))
                        .map(result -> result.orElse(source));
            }
        };
    }

    /**
     * Whether a hook will see the module once it is compiled, and is likely to add imports that its text does not show:
     * that of a known plugin, or any if one has done so to another component.
     */
    public boolean followCompiling(Job job) {
        var work = new Work(job.id(), null, "js", null, Stage.NORMAL, Stage.POST);
        return concernsPlugins(job)
                && runnerOf(job).index().hooksFor(work).stream()
                        .anyMatch(entry -> haveAddedImports || entry.hook().cacheKey() != null);
    }

    private void noteImports(Source before, Source after, Job job) {
        haveAddedImports = haveAddedImports
                || (FileKinds.COMPONENTS.contains(job.id().extension())
                        && importsIn(after.code()) > importsIn(before.code()));
    }

    private static int importsIn(String code) {
        Matcher matcher = IMPORT.matcher(code).useTransparentBounds(true);
        int count = 0;
        for (int at = code.indexOf("import"); at >= 0; at = code.indexOf("import", at + 1)) {
            count += matcher.region(at, code.length()).lookingAt() ? 1 : 0;
        }
        return count;
    }

    private HookRunner runnerOf(Job job) {
        return job.session().remember(this, HookRunner.class, () -> {
            if (inputs == null || !inputs.isFor(job.settings())) {
                inputs = new PluginInputs(bus, job.settings().plugins().generation());
            }
            return new HookRunner(context, bus, job.session().scope(), inputs);
        });
    }

    private static boolean concernsPlugins(Job job) {
        return !job.settings().plugins().hooks().isEmpty()
                && !job.id().has(ModuleId.NO_PLUGINS)
                && !job.id().path().startsWith(BuiltIns.PREFIX);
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

    private Future<Optional<Source>> cross(Work work, Source source, Job job) {
        return new Crossing(runnerOf(job), work, source, job).run();
    }

    /** What a plugin makes of a file that Hearth does not know, or of JSON, is taken for a script. */
    static String languageAfter(String language, String code) {
        if (language.equals("json")) {
            return code.stripLeading().matches("(?s)[\\[{\"\\d-].*|(?:true|false|null)\\s*") ? "json" : "js";
        }
        return hasBuiltInStep(language) || FileKinds.isCode(language) ? language : "js";
    }
}
