package dev.hearth.gateway.graph;

import dev.hearth.gateway.saved.SavedModules;
import dev.hearth.gateway.saved.SavedRequests;
import dev.hearth.linking.services.ServiceCalls;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** The resolver and the transformer as the graph calls them, under one set of settings and the current epoch. */
public final class Services {
    private final Bus bus;
    private final Settings settings;
    private final ServiceCalls calls;
    private final SavedModules savedModules;
    private final SavedRequests savedRequests = new SavedRequests();
    private Scope scope;
    private long epochStartMillis;

    public Services(Bus bus, Settings settings) {
        this.bus = bus;
        this.settings = settings;
        this.savedModules = new SavedModules(settings.plugins());
        this.scope = new Scope(System.nanoTime(), settings);
        this.epochStartMillis = System.currentTimeMillis();
        this.calls = new ServiceCalls(bus, this::scope);
    }

    public Settings settings() {
        return settings;
    }

    public Bus bus() {
        return bus;
    }

    public SavedModules savedModules() {
        return savedModules;
    }

    public SavedRequests savedRequests() {
        return savedRequests;
    }

    public Scope scope() {
        return scope;
    }

    /** No answer of this epoch rests on a read from before this time. */
    public long epochStartMillis() {
        return epochStartMillis;
    }

    /** Makes the services look at the disk afresh. */
    public void startEpoch() {
        scope = new Scope(Math.max(System.nanoTime(), scope.epoch() + 1), settings);
        epochStartMillis = System.currentTimeMillis();
    }

    /** Gives the text of a module that has no file. */
    public void setInlineText(ModuleId id, String text) {
        calls.setInlineText(id, text);
    }

    public void removeInlineText(ModuleId id) {
        calls.removeInlineText(id);
    }

    public Future<List<CompiledModule>> compile(List<ModuleId> ids) {
        return calls.compile(ids);
    }

    public Future<List<CompiledModule>> scan(List<ModuleId> ids) {
        return bus.request(TransformMessages.SURVEY, calls.request(ids)).map(TransformMessages.Compiled::modules);
    }

    Future<List<CompiledModule>> skim(List<ModuleId> ids) {
        return bus.request(TransformMessages.SKIM, calls.request(ids)).map(TransformMessages.Compiled::modules);
    }

    public Future<Nothing> warmUp(List<ModuleId> samples) {
        return bus.request(TransformMessages.WARM_UP, calls.request(samples));
    }

    public Future<List<String>> sourceMaps(List<ModuleId> ids) {
        return calls.sourceMaps(ids);
    }

    public Future<List<Answer>> resolve(List<Question> questions) {
        boolean areOfAPage = !questions.isEmpty()
                && settings.plugins().has(PluginSettings.Feature.RESOLVING)
                && questions.stream()
                        .allMatch(question -> question.importer().toString().endsWith(".html"));
        if (!areOfAPage) {
            return calls.resolve(questions);
        }
        return savedRequests.resolve(
                questions,
                () -> bus.request(ResolveMessages.RESOLVE, new ResolveMessages.Questions(scope, questions))
                        .map(ResolveMessages.Answers::answers),
                () -> calls.resolve(questions));
    }

    /** For a scan, which may be wrong: plugins are asked only for what the resolver does not find. */
    Future<List<Answer>> resolveQuickly(List<Question> questions) {
        if (!settings.plugins().has(PluginSettings.Feature.RESOLVING)) {
            return calls.resolve(questions);
        }
        return bus.request(ResolveMessages.RESOLVE, new ResolveMessages.Questions(scope, questions))
                .compose(own -> {
                    List<Answer> answers = new ArrayList<>(own.answers());
                    List<Integer> open = IntStream.range(0, answers.size())
                            .filter(i -> answers.get(i).resolution() instanceof Resolution.Missing
                                    && !questions.get(i).specifier().startsWith("~icons/"))
                            .boxed()
                            .toList();
                    return calls.resolve(open.stream().map(questions::get).toList())
                            .map(found -> {
                                IntStream.range(0, open.size()).forEach(i -> answers.set(open.get(i), found.get(i)));
                                return answers;
                            });
                });
    }

    /** The subject is the file that a fault should name. */
    public Future<JsonObject> callPlugins(ScriptMessages.Entry entry, String subject, JsonObject arguments) {
        return entry == ScriptMessages.Entry.TRANSFORM_PAGE
                ? savedRequests.page(arguments, () -> calls.callPlugins(entry, subject, arguments))
                : calls.callPlugins(entry, subject, arguments);
    }

    Future<JsonObject> transformPageAfresh(JsonObject arguments) {
        return calls.callPlugins(ScriptMessages.Entry.TRANSFORM_PAGE, arguments.getString("path"), arguments);
    }

    Future<List<CompiledModule>> replay(List<ModuleId> ids) {
        return bus.request(TransformMessages.REPLAY, calls.request(ids)).map(TransformMessages.Compiled::modules);
    }

    Future<Nothing> show(List<ModuleId> ids) {
        return bus.request(TransformMessages.SHOW, calls.request(ids));
    }

    /** Empty for a module that is not written in a page. */
    public String inlineText(ModuleId id) {
        return id.query().isEmpty() ? "" : calls.request(List.of(id)).texts().getOrDefault(id, "");
    }

    Future<TransformMessages.Bundle> bundle(Collection<ModuleId> entries, Collection<ModuleId> provided) {
        var request = new TransformMessages.BundleRequest(scope, List.copyOf(entries), List.copyOf(provided));
        return bus.request(TransformMessages.BUNDLE, request);
    }

    Future<List<String>> bundleMaps(Collection<ModuleId> entries, Collection<ModuleId> provided, List<String> codes) {
        var bundle = new TransformMessages.BundleRequest(scope, List.copyOf(entries), List.copyOf(provided));
        return bus.request(TransformMessages.BUNDLE_MAPS, new TransformMessages.BundleMaps(bundle, codes))
                .map(TransformMessages.SourceMaps::maps);
    }

    /**
     * Finds imports without compiling.
     *
     * @deprecated use {@link #scan}
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public Future<List<CompiledModule>> survey(List<ModuleId> ids) {
        return scan(ids);
    }
}
