package dev.hearth.transform.plugins;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.bus.Batcher;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.Reuse;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.plugin.PluginMessages.Outcome;
import dev.hearth.protocol.plugin.PluginMessages.Work;
import dev.hearth.protocol.settings.PluginSettings.Caching;
import dev.hearth.protocol.settings.PluginSettings.Hook;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.transform.compilers.Task;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Runs one part of a crossing, through the cache if its hooks' grades allow. One instance serves one epoch. */
final class HookRunner {
    private static final String STEP = "plugins";
    private static final String VERSION = StepVersions.of("plugins");

    private final HookIndex index;
    private final Function<List<Work>, Future<List<Outcome>>> send;
    private final Batcher<Work, Outcome> batcher;
    private final PluginInputs inputs;

    HookRunner(Context context, Bus bus, Scope scope, PluginInputs inputs) {
        this.inputs = inputs;
        this.index = new HookIndex(scope.settings().plugins());
        this.send = works -> bus.request(PluginMessages.RUN, new PluginMessages.Works(scope, works))
                .map(PluginMessages.Outcomes::outcomes);
        this.batcher = new Batcher<>(context, send);
    }

    /** In a build, a virtual module's load hook may wait for the other modules, and must not hold them up. */
    private Future<Outcome> ask(Work work, Job job) {
        return job.settings().building() && !work.id().isFile()
                ? send.apply(List.of(work)).map(outcomes -> outcomes.get(0))
                : batcher.ask(work);
    }

    HookIndex index() {
        return index;
    }

    Future<StepOutput> run(Work whole, List<HookIndex.Entry> entries, String declared, Source source, Job job) {
        List<Hook> hooks = entries.stream().map(HookIndex.Entry::hook).toList();
        boolean isStateful = hooks.get(0).caching() == Caching.STATEFUL;
        boolean isCached = hooks.get(0).cacheKey() != null;
        // A compiler's maps are kept, as running it again for a debugger could take minutes. Other hooks are quick.
        boolean wantsMaps = job.wantsMaps() || job.settings().building() || (isCached && !isStateful);
        var part = new PluginMessages.Part(
                entries.stream().map(HookIndex.Entry::index).toList(), declared, isCached, wantsMaps);
        var work = new Work(
                whole.id(), whole.code(), whole.language(), whole.loadThrough(), whole.from(), whole.through(), part);
        boolean loadsAsset =
                source.syntax() != null && entries.get(0).loads() && job.id().isFile();
        var hasRun = new AtomicBoolean();
        Supplier<Future<StepOutput>> run = () -> ask(work, job).compose(outcome -> {
            hasRun.set(true);
            job.restOn(isShareable(outcome, hooks) ? outcome.seen().sharedInputs() : null);
            StepOutput output = outputOf(outcome, work, hooks, loadsAsset, job);
            return inputs.store(output.sharedInputs().keySet(), job).map(output);
        });
        if (!isCached || (isStateful && job.isReplay())) {
            job.limitReuse(
                    hooks.stream().anyMatch(hook -> hook.caching() == Caching.NEVER) ? Reuse.NEVER : Reuse.WITH_REPLAY);
            return job.uncached(STEP, run);
        }
        // A virtual module's name may hold a path of this machine.
        boolean namesMachine =
                !job.id().isFile() && job.id().path().matches("(?s)(.*[\\x00:=])?([A-Za-z]:)?/[^@].*/.*");
        Source keyed = loadsAsset ? source.withCode("", source.language()) : source;
        Source input = namesMachine || job.id().query().contains(RootMark.rootOf(job)) ? keyed.keptLocal() : keyed;
        return job.cached(
                        STEP, VERSION, input, optionsOf(work, hooks, declared, job), id -> inputs.stateOf(id, job), run)
                .map(output -> {
                    job.restOn(output.sharedInputs());
                    if (isStateful) {
                        job.limitReuse(hasRun.get() ? Reuse.WITH_REPLAY : Reuse.AWAITS_REPLAY);
                    }
                    return input.shareable() ? output : output.asUnrepeatable();
                });
    }

    private static Digest optionsOf(Work work, List<Hook> hooks, String declared, Job job) {
        List<String> parts = new ArrayList<>(List.of(
                work.id().query(),
                work.language(),
                declared,
                work.from().name(),
                work.through().name(),
                job.settings().mode()));
        parts.add(job.settings().building() + " " + (work.code() == null) + " "
                + requireNonNull(work.part()).wantsMaps());
        for (Hook hook : hooks) {
            parts.add(hook.plugin() + " " + hook.kind() + " " + hook.stage() + " " + hook.cacheKey());
            Stream.concat(hook.code().include().stream(), hook.code().exclude().stream())
                    .forEach(pattern -> parts.add(pattern.source()));
        }
        return Digest.ofParts(parts);
    }

    private static StepOutput outputOf(Outcome outcome, Work work, List<Hook> hooks, boolean loadsAsset, Job job) {
        var task = new Task(job);
        if (loadsAsset) {
            task.read(job.id().file(), FileFact.Kind.CONTENT);
        }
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
        if (code == null
                && outcome.reached() == work.through()
                && !outcome.seen().isLoaded()) {
            return finished(task.output("", "", ""), outcome, hooks);
        }
        String made = requireNonNullElse(code, "");
        boolean namesRoot = RootMark.canReplaceIn(made + outcome.loaded(), requireNonNullElse(work.code(), ""), job);
        UnaryOperator<String> portable = text -> namesRoot ? RootMark.replace(text, job) : text;
        var details = new JsonObject()
                .put("hasCode", code != null)
                .put("isLoaded", outcome.seen().isLoaded())
                .put("namesRoot", namesRoot)
                .put(
                        "loaded",
                        Optional.ofNullable(outcome.loaded()).map(portable).orElse(null))
                .put("maps", new JsonArray(outcome.maps()))
                .put("language", outcome.language())
                .put("reached", outcome.reached().name());
        return finished(task.output(portable.apply(made), "", details.encode()), outcome, hooks);
    }

    private static StepOutput finished(StepOutput output, Outcome outcome, List<Hook> hooks) {
        return isShareable(outcome, hooks)
                ? output.withSharedInputs(outcome.seen().sharedInputs())
                : output.asUnrepeatable();
    }

    /** Only what known plugins have made, with no secret in it, may be stored and passed on to the team. */
    private static boolean isShareable(Outcome outcome, List<Hook> hooks) {
        return !outcome.seen().isPrivate()
                && hooks.stream()
                        .noneMatch(hook -> hook.caching() == Caching.OBSERVED || hook.caching() == Caching.NEVER);
    }
}
