package dev.hearth.gateway.plugins;

import static java.util.Objects.requireNonNull;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.guard.FileGate;
import dev.hearth.gateway.hot.Tabs;
import dev.hearth.gateway.link.GraphView;
import dev.hearth.gateway.site.LiveSite;
import dev.hearth.gateway.site.Site;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.plugin.ScriptMessages.JsonText;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Future;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Does what plugins ask through their server object, and brings them the events that pages send. */
public final class PluginRequests {
    private final LiveSite live;
    private final Exchanges exchanges;
    private final Map<String, ServerWebSocket> clients = new HashMap<>();
    private final Map<ServerWebSocket, String> names = new HashMap<>();
    private Future<?> lastInvalidation = Future.succeededFuture();
    private long lastClient;

    public PluginRequests(LiveSite live, Exchanges exchanges) {
        this.live = live;
        this.exchanges = exchanges;
    }

    public Future<Void> serve(Bus bus) {
        live.tabs().listen(this::hear);
        return bus.serve(
                ScriptMessages.ASK_GATEWAY, request -> answer(request.object()).map(JsonText::of));
    }

    private Future<JsonObject> answer(JsonObject request) {
        Site site = live.site();
        var reply = new JsonObject();
        switch (request.getString("need")) {
            case "requestBody" -> {
                return exchanges.nextChunk(request);
            }
            case "page" -> {
                String path = request.getString("path").replaceFirst("[?#].*", "");
                Path file = site.urls()
                        .idOf(path.endsWith(".html") ? path : "/index.html", "")
                        .file();
                return site.pages()
                        .render(file, request.getString("html"), live.tabs().position())
                        .map(html -> reply.put("html", html));
            }
            case "modules" ->
                reply.put(
                        "modules",
                        GraphView.describe(
                                GraphView.find(request.getString("by"), request.getString("value", ""), site), site));
            case "delivery" -> reply.put("isPacked", site.isPacked());
            case "position" -> reply.put("position", live.tabs().position());
            case "mayServe" ->
                reply.put("allowed", mayServe(Path.of(request.getString("file")), request.getBoolean("reached"), site));
            case "invalidate" -> invalidate(GraphView.nodes(request.getJsonArray("ids"), site), site);
            case "refresh" -> live.refresh(GraphView.nodes(request.getJsonArray("ids"), site));
            case "update" -> live.update(GraphView.nodes(JsonArray.of(request.getString("id")), site));
            case "send" ->
                lastInvalidation = lastInvalidation.andThen(
                        done -> send(request.getJsonObject("message"), request.getString("client")));
            case "restart" -> live.loadConfig(request.getString("reason", "a plugin restarted the server"));
            default -> throw new IllegalArgumentException("plugins cannot ask for " + request.getString("need"));
        }
        return Future.succeededFuture(reply);
    }

    private static boolean mayServe(Path file, boolean isImported, Site site) {
        return FileGate.realPath(file)
                .filter(real -> isImported
                        ? site.gate().admitImport(ModuleId.of(real))
                        : site.gate().allows(real))
                .isPresent();
    }

    /** A message that a plugin sends next waits for the new code, as it is usually a reload. */
    private void invalidate(List<ModuleNode> all, Site site) {
        Map<Boolean, List<ModuleNode>> byKind = all.stream()
                .collect(Collectors.partitioningBy(
                        node -> site.services().savedModules().gatherers().isKnown(node.id())));
        // Such a sheet is sent only if it differs from what the tabs have, so it must not change unseen.
        live.update(requireNonNull(byKind.get(true)));
        List<ModuleNode> nodes = requireNonNull(byKind.get(false));
        Future<?> compiled = Futures.mapAll(nodes, site.graph()::reload)
                .compose(done -> site.crawler().crawlNew(nodes));
        lastInvalidation =
                Future.join(lastInvalidation.otherwiseEmpty(), compiled).otherwiseEmpty();
    }

    private void send(JsonObject message, @Nullable String client) {
        Object type = message.getValue("type");
        if ("update".equals(type)) {
            // The graph knows the boundaries and the stamps, and packs need more than Vite's message has.
            live.update(message.getJsonArray("updates").stream()
                    .flatMap(update ->
                            GraphView.atUrl(((JsonObject) update).getString("acceptedPath", ""), live.site()).stream())
                    .toList());
        } else if (client != null) {
            Optional.ofNullable(clients.get(client)).ifPresent(socket -> socket.writeTextMessage(message.encode()));
        } else if ("full-reload".equals(type)) {
            live.tabs().announce(message);
        } else {
            live.tabs().broadcast(message.encode());
        }
    }

    private void hear(JsonObject message, ServerWebSocket socket) {
        if (!(message.getValue("event") instanceof String event)) {
            return;
        }
        String client = names.computeIfAbsent(socket, unused -> Long.toString(++lastClient));
        clients.put(client, socket);
        if (event.equals(Tabs.DISCONNECT_EVENT)) {
            clients.remove(names.remove(socket));
        }
        if (live.site().settings().plugins().has(PluginSettings.Feature.SERVER)) {
            var heard = new JsonObject()
                    .put("client", client)
                    .put("event", event)
                    .put("data", Json.encode(message.getValue("data")));
            // After a restart, a page that connects must not start the engine while it is still loading.
            Services services = live.site().services();
            services.savedRequests()
                    .awake()
                    .onSuccess(awake -> services.callPlugins(ScriptMessages.Entry.PAGE_EVENT, event, heard));
        }
    }
}
