package dev.hearth.linking.services;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.transform.TransformMessages;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The resolver, the transformer and the plugins, as a module graph calls them. */
public final class ServiceCalls {
    private final Bus bus;
    private final Supplier<Scope> scope;
    private final Map<ModuleId, String> inlineTexts = new ConcurrentHashMap<>();

    /** Each call goes out under the scope of its moment. */
    public ServiceCalls(Bus bus, Supplier<Scope> scope) {
        this.bus = bus;
        this.scope = scope;
    }

    /** Gives the text of a module that has no file. */
    public void setInlineText(ModuleId id, String text) {
        inlineTexts.put(id, text);
    }

    public void removeInlineText(ModuleId id) {
        inlineTexts.remove(id);
    }

    public Future<List<CompiledModule>> compile(List<ModuleId> ids) {
        return ids.isEmpty()
                ? Future.succeededFuture(List.of())
                : bus.request(TransformMessages.COMPILE, request(ids)).map(TransformMessages.Compiled::modules);
    }

    public Future<List<String>> sourceMaps(List<ModuleId> ids) {
        return bus.request(TransformMessages.SOURCE_MAPS, request(ids)).map(TransformMessages.SourceMaps::maps);
    }

    public Future<List<Answer>> resolve(List<Question> questions) {
        Scope now = scope.get();
        return questions.isEmpty()
                ? Future.succeededFuture(List.of())
                : bus.request(PluginMessages.resolverFor(now.settings()), new ResolveMessages.Questions(now, questions))
                        .map(ResolveMessages.Answers::answers);
    }

    /** The subject is the file that a fault should name. */
    public Future<JsonObject> callPlugins(ScriptMessages.Entry entry, String subject, JsonObject arguments) {
        return ScriptMessages.call(bus, scope.get(), entry, subject, arguments);
    }

    /** What any of the transformer's addresses takes for these modules. */
    public TransformMessages.Compile request(List<ModuleId> ids) {
        Map<ModuleId, String> texts = new HashMap<>();
        for (ModuleId id : ids) {
            String text = inlineTexts.get(id);
            if (text != null) {
                texts.put(id, text);
            }
        }
        return new TransformMessages.Compile(scope.get(), ids, texts);
    }
}
