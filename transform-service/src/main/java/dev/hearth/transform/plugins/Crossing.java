package dev.hearth.transform.plugins;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.plugin.PluginMessages.Work;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.PluginSettings.Stage;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One module's way through the hooks of some stages. It goes in parts, each of hooks that are cached alike, so that a
 * plugin which must run does not take a slow one beside it out of the cache.
 */
final class Crossing {
    /** Code that a hook turns into one of these goes back to the built-in steps before the later hooks see it. */
    private static final Set<String> COMPILED =
            Set.of("ts", "tsx", "jsx", "json", "css", "scss", "sass", "less", "styl");

    private final HookRunner runner;
    private final Work work;
    private final Job job;
    private final Deque<HookIndex.Entry> ahead;
    private Source source;
    private @Nullable String code;
    private String declared = "";
    private boolean hasChanged;

    Crossing(HookRunner runner, Work work, Source source, Job job) {
        this.runner = runner;
        this.work = work;
        this.job = job;
        this.ahead = new ArrayDeque<>(runner.index().hooksFor(work));
        if (job.isSurvey()) {
            ahead.removeIf(entry -> entry.hook().caching() == PluginSettings.Caching.LIVE && !entry.loads());
        }
        this.source = source;
        this.code = work.code();
    }

    /** Empty if no hook changed anything. */
    Future<Optional<Source>> run() {
        job.passStagesThrough(work.through());
        return runNextPart();
    }

    private Future<Optional<Source>> runNextPart() {
        List<HookIndex.Entry> part = takePart();
        if (part.isEmpty()) {
            String language = declared.isEmpty() ? work.language() : declared;
            return Future.succeededFuture(
                    hasChanged
                            ? Optional.of(
                                    source.withCode(source.code(), PluginSteps.languageAfter(language, source.code())))
                            : Optional.empty());
        }
        var next = new Work(work.id(), code, work.language(), work.loadThrough(), work.from(), work.through());
        return runner.run(next, part, declared, source, job).compose(output -> {
            take(output);
            return runNextPart();
        });
    }

    /** A part starts with a hook that will run on the code as it is now. */
    private List<HookIndex.Entry> takePart() {
        while (!ahead.isEmpty()
                && !ahead.element().loads()
                && (code == null || !ahead.element().code().passes(code))) {
            ahead.remove();
        }
        boolean needsCompiling =
                work.from() == Stage.PRE && !declared.equals(work.language()) && COMPILED.contains(declared);
        if (needsCompiling && ahead.stream().allMatch(entry -> entry.hook().stage() != Stage.PRE) && !ahead.isEmpty()) {
            job.passStagesThrough(Stage.PRE);
            ahead.clear();
        }
        List<HookIndex.Entry> part = new ArrayList<>();
        while (!ahead.isEmpty() && (part.isEmpty() || belongTogether(part.get(0), ahead.element()))) {
            part.add(ahead.remove());
        }
        return part;
    }

    /** The code that stands for an asset differs between checkouts, so the hooks that load it are keyed without it. */
    private boolean belongTogether(HookIndex.Entry first, HookIndex.Entry next) {
        return next.isCachedLike(first) && (source.syntax() == null || first.loads() == next.loads());
    }

    private void take(StepOutput output) {
        if (output.details().isEmpty()) {
            return;
        }
        var details = new JsonObject(output.details().text());
        Stage reached = Stage.valueOf(details.getString("reached"));
        if (reached != work.through()) {
            job.passStagesThrough(reached);
            ahead.clear();
        }
        if (details.getBoolean("isLoaded")) {
            ahead.removeIf(HookIndex.Entry::loads);
        }
        if (!details.getBoolean("hasCode")) {
            return;
        }
        boolean namesRoot = details.getBoolean("namesRoot");
        UnaryOperator<String> restore = text -> namesRoot ? RootMark.restore(text, job) : text;
        Optional.ofNullable(details.getString("loaded")).map(restore).ifPresent(job::loaded);
        List<Bytes> maps = new ArrayList<>(source.maps());
        details.getJsonArray("maps").forEach(map -> maps.add(Bytes.of(map.toString())));
        declared = details.getString("language");
        code = restore.apply(output.code());
        source = new Source(
                code, source.language(), maps, source.shareable() && output.repeatable() && !namesRoot, null);
        hasChanged = true;
    }
}
