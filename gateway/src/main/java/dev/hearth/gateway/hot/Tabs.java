package dev.hearth.gateway.hot;

import dev.hearth.gateway.http.Replies;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The open tabs, and what they are told. Updates and reloads are numbered, and a tab says which number it has seen
 * when it connects: one that missed some is sent them, and one that outlived a restart is reloaded.
 */
public final class Tabs {
    public static final int MAX_TABS = 1000;
    public static final String DISCONNECT_EVENT = "vite:client:disconnect";

    private static final short GOING_AWAY = 1001;
    private static final int HISTORY = 50;
    private static final int FAULTS_SHOWN = 20;
    private static final int MAX_QUEUED_BYTES = 8 << 20;

    private final Terminal terminal;
    private final String run = Long.toString(System.nanoTime() ^ System.currentTimeMillis(), 36);
    private final Set<ServerWebSocket> sockets = new LinkedHashSet<>();
    private final Deque<String> history = new ArrayDeque<>();
    private final List<BiConsumer<JsonObject, ServerWebSocket>> listeners = new ArrayList<>();
    private List<Diagnostic> faults = List.of();
    private Map<Diagnostic, Set<String>> faultScopes = Map.of();
    private long sent;
    /** The number of the last message that a page which is still loading must reload for. */
    private long lastUrgent;

    private long lastSentMillis;
    private @Nullable Promise<Void> allClosed;

    public Tabs(Terminal terminal) {
        this.terminal = terminal;
    }

    /** What a page that is made now has seen. */
    public String position() {
        return run + ":" + sent;
    }

    public boolean areOpen() {
        return !sockets.isEmpty();
    }

    /** Hears each message from a tab, and its coming and going as events. */
    public void listen(BiConsumer<JsonObject, ServerWebSocket> listener) {
        listeners.add(listener);
    }

    public void connect(RoutingContext context) {
        if (sockets.size() >= MAX_TABS) {
            Replies.refuse(context, 503, "More than " + MAX_TABS + " tabs are connected, the limit. Close some.");
        } else if (!context.request().canUpgradeToWebSocket()) {
            Replies.refuse(context, 400, "This route is a WebSocket.");
        } else {
            String seen = context.request().getParam("seen", "");
            String age = context.request().getParam("age", "");
            String position = seen.isEmpty() && age.matches("\\d{1,12}") ? positionBefore(Long.parseLong(age)) : seen;
            context.request().toWebSocket().onSuccess(socket -> welcome(socket, position));
        }
    }

    /** Sends a message that a tab must not miss. */
    public void announce(JsonObject message) {
        sent++;
        if (!message.getBoolean("mayWait", false)) {
            lastUrgent = sent;
        }
        lastSentMillis = System.currentTimeMillis();
        history.addLast(message.put("position", position()).encode());
        if (history.size() > HISTORY) {
            history.removeFirst();
        }
        broadcast(history.getLast());
    }

    public void reload(String reason) {
        if (!sockets.isEmpty()) {
            terminal.info("reload: " + reason);
        }
        announce(new JsonObject().put("type", "full-reload"));
    }

    /** Each fault is printed when it first appears, and is on every page until it is gone. */
    public void showFaults(List<Diagnostic> all) {
        showFaults(all, Map.of());
    }

    /** A fault that has a scope is shown only on the pages with those URLs. */
    public void showFaults(List<Diagnostic> all, Map<Diagnostic, Set<String>> scopes) {
        if (all.isEmpty() && faults.isEmpty()) {
            return;
        }
        List<Diagnostic> current = all.stream().distinct().limit(FAULTS_SHOWN).toList();
        if (!current.equals(faults) || !scopes.equals(faultScopes)) {
            current.stream().filter(fault -> !faults.contains(fault)).forEach(terminal::error);
            faults = current;
            faultScopes = scopes;
            broadcast(faultsMessage());
        }
    }

    public void broadcast(String message) {
        for (ServerWebSocket socket : List.copyOf(sockets)) {
            if (socket.writeQueueFull()) {
                // It has stopped reading. If it ever comes back, it catches up as after any other break.
                sockets.remove(socket);
                socket.shutdown(0, TimeUnit.SECONDS);
            } else {
                socket.writeTextMessage(message);
            }
        }
    }

    /** Completes once each socket's last event is in: later, the stopping server would have no thread for it. */
    public Future<?> close() {
        if (sockets.isEmpty()) {
            return Future.succeededFuture();
        }
        Promise<Void> closed = Promise.promise();
        allClosed = closed;
        List.copyOf(sockets).forEach(socket -> socket.shutdown(0, TimeUnit.SECONDS, GOING_AWAY));
        return closed.future().timeout(1, TimeUnit.SECONDS).otherwiseEmpty();
    }

    /** A page that has missed anything before its first connection reloads, so one message stands for all. */
    private String positionBefore(long ageMillis) {
        return run + ":" + (System.currentTimeMillis() - lastSentMillis <= ageMillis ? sent - 1 : sent);
    }

    private void welcome(ServerWebSocket socket, String seen) {
        sockets.add(socket);
        socket.setWriteQueueMaxSize(MAX_QUEUED_BYTES);
        socket.closeHandler(closed -> {
            sockets.remove(socket);
            if (allClosed == null) {
                tell(JsonObject.of("event", DISCONNECT_EVENT), socket);
            } else if (sockets.isEmpty()) {
                allClosed.tryComplete();
            }
        });
        tell(JsonObject.of("event", "vite:client:connect"), socket);
        socket.exceptionHandler(failure -> socket.close());
        socket.textMessageHandler(text -> receive(text, socket));
        long missed = missedSince(seen);
        var greeting = new JsonObject()
                .put("type", "connected")
                .put("position", position())
                .put("missed", missed)
                .put("mayWait", sent - missed >= lastUrgent);
        socket.writeTextMessage(greeting.encode());
        if (missed > history.size()) {
            socket.writeTextMessage(new JsonObject().put("type", "full-reload").encode());
            return;
        }
        history.stream().skip(history.size() - missed).forEach(socket::writeTextMessage);
        socket.writeTextMessage(faultsMessage());
    }

    /** A page that Hearth did not serve has no position at first. */
    private long missedSince(String seen) {
        if (seen.isEmpty()) {
            return 0;
        }
        String number = seen.substring(seen.indexOf(':') + 1);
        boolean isOfThisRun = seen.startsWith(run + ":") && number.matches("\\d{1,18}");
        return isOfThisRun ? Math.max(0, sent - Long.parseLong(number)) : HISTORY + 1;
    }

    private void receive(String text, ServerWebSocket socket) {
        JsonObject message;
        try {
            message = new JsonObject(text);
        } catch (DecodeException notOurs) {
            socket.close((short) 1007, "messages are JSON objects");
            return;
        }
        tell(message, socket);
    }

    private void tell(JsonObject message, ServerWebSocket socket) {
        listeners.forEach(listener -> listener.accept(message, socket));
    }

    private String faultsMessage() {
        var list = new JsonArray();
        for (Diagnostic fault : faults) {
            list.add(new JsonObject()
                    .put("place", fault.place().toString())
                    .put("problem", fault.problem())
                    .put("frame", fault.frame())
                    .put("fix", fault.fix())
                    .put("pages", List.copyOf(faultScopes.getOrDefault(fault, Set.of()))));
        }
        return new JsonObject().put("type", "faults").put("faults", list).encode();
    }
}
