package dev.hearth.engines.esbuild;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Answers the callbacks of one build from its {@link BuildPlugin}, on the context that started the build. */
final class PluginCalls {
    private static final int CALLBACK_ID = 0;
    private static final Map<String, Object> NO_MESSAGES = Map.of("errors", List.of(), "warnings", List.of());

    private final BuildPlugin plugin;
    private final Context context;
    private volatile @Nullable Throwable failure;

    PluginCalls(BuildPlugin plugin, Context context) {
        this.plugin = plugin;
        this.context = context;
    }

    Map<String, Object> registration() {
        return Map.of(
                "name",
                "hearth",
                "onStart",
                false,
                "onEnd",
                false,
                "onResolve",
                filters(plugin.resolveFilter()),
                "onLoad",
                filters(plugin.loadFilter()));
    }

    /** The first failure of a callback, which says more than esbuild's report of it. */
    Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    Future<Map<String, Object>> answer(JsonObject request) {
        Promise<Map<String, Object>> answer = Promise.promise();
        context.runOnContext(unused -> Future.succeededFuture(request)
                .compose(this::dispatch)
                .otherwise(this::refuse)
                .onComplete(answer));
        return answer.future();
    }

    private static List<Object> filters(Optional<String> filter) {
        return filter.isEmpty()
                ? List.of()
                : List.of(Map.of("id", CALLBACK_ID, "filter", filter.get(), "namespace", ""));
    }

    private Future<Map<String, Object>> dispatch(JsonObject request) {
        String path = request.getString("path");
        String namespace = request.getString("namespace");
        return switch (request.getString("command")) {
            case "on-resolve" ->
                plugin.resolve(new BuildPlugin.Import(
                                path, request.getString("importer"), namespace, request.getString("kind")))
                        .map(target -> target.map(PluginCalls::encode).orElse(Map.of()));
            case "on-load" ->
                plugin.load(new BuildPlugin.Load(path, namespace, request.getString("suffix")))
                        .map(contents -> contents.map(PluginCalls::encode).orElse(Map.of()));
            default -> Future.succeededFuture(NO_MESSAGES);
        };
    }

    private Map<String, Object> refuse(Throwable cause) {
        if (failure == null) {
            failure = cause;
        }
        return Map.of("id", CALLBACK_ID, "error", String.valueOf(cause.getMessage()));
    }

    private static Map<String, Object> encode(BuildPlugin.Target target) {
        return Map.of(
                "id", CALLBACK_ID,
                "path", target.path(),
                "namespace", target.namespace(),
                "suffix", target.suffix(),
                "external", target.external(),
                "sideEffects", target.sideEffects());
    }

    private static Map<String, Object> encode(BuildPlugin.Contents contents) {
        Path folder = contents.resolveFolder();
        return Map.of(
                "id",
                CALLBACK_ID,
                "contents",
                contents.bytes().array(),
                "loader",
                contents.loader(),
                "resolveDir",
                folder == null ? "" : folder.toString());
    }
}
