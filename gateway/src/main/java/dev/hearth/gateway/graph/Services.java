package dev.hearth.gateway.graph;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The resolver and the transformer as the graph calls them, under one set of settings and the current epoch. */
public final class Services {
    private final Bus bus;
    private final Settings settings;
    private final Map<ModuleId, String> inlineTexts = new HashMap<>();
    private Scope scope;
    private long epochStartMillis;

    public Services(Bus bus, Settings settings) {
        this.bus = bus;
        this.settings = settings;
        this.scope = new Scope(System.nanoTime(), settings);
        this.epochStartMillis = System.currentTimeMillis();
    }

    public Settings settings() {
        return settings;
    }

    public Bus bus() {
        return bus;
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
        inlineTexts.put(id, text);
    }

    public Future<List<CompiledModule>> compile(List<ModuleId> ids) {
        return ids.isEmpty()
                ? Future.succeededFuture(List.of())
                : bus.request(TransformMessages.COMPILE, request(ids)).map(TransformMessages.Compiled::modules);
    }

    public Future<List<CompiledModule>> scan(List<ModuleId> ids) {
        return bus.request(TransformMessages.SURVEY, request(ids)).map(TransformMessages.Compiled::modules);
    }

    public Future<Nothing> warmUp(List<ModuleId> samples) {
        return bus.request(TransformMessages.WARM_UP, request(samples));
    }

    public Future<List<String>> sourceMaps(List<ModuleId> ids) {
        return bus.request(TransformMessages.SOURCE_MAPS, request(ids)).map(TransformMessages.SourceMaps::maps);
    }

    public Future<List<Answer>> resolve(List<Question> questions) {
        return questions.isEmpty()
                ? Future.succeededFuture(List.of())
                : bus.request(PluginMessages.resolverFor(settings), new ResolveMessages.Questions(scope, questions))
                        .map(ResolveMessages.Answers::answers);
    }

    /** The subject is the file that a fault should name. */
    public Future<JsonObject> callPlugins(ScriptMessages.Entry entry, String subject, JsonObject arguments) {
        return ScriptMessages.call(bus, scope, entry, subject, arguments);
    }

    Future<TransformMessages.Bundle> bundle(Collection<ModuleId> entries, Collection<ModuleId> provided) {
        var request = new TransformMessages.BundleRequest(scope, List.copyOf(entries), List.copyOf(provided));
        return bus.request(TransformMessages.BUNDLE, request);
    }

    private TransformMessages.Compile request(List<ModuleId> ids) {
        Map<ModuleId, String> texts = new HashMap<>();
        for (ModuleId id : ids) {
            String text = inlineTexts.get(id);
            if (text != null) {
                texts.put(id, text);
            }
        }
        return new TransformMessages.Compile(scope, ids, texts);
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
