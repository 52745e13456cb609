package dev.hearth.launcher.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.hearth.cache.CacheOptions.Team;
import dev.hearth.cache.team.HubConnection;
import dev.hearth.cache.team.HubException;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import io.vertx.core.json.JsonObject;
import java.net.URLEncoder;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A hub's REST routes, with failures as diagnostics. */
public final class Remote implements Catalog {
    private final HubConnection connection;

    public Remote(Team team) {
        this.connection = new HubConnection(team, System.getenv());
    }

    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    public JsonObject call(String method, String route, @Nullable JsonObject body) {
        try {
            return connection.call(method, route, body);
        } catch (HubException e) {
            throw explained(e);
        }
    }

    @Override
    public JsonObject page(Filter filter, int limit, String cursor) {
        return call("GET", route(filter) + "&limit=" + limit + "&cursor=" + cursor, null);
    }

    @Override
    public Optional<JsonObject> show(String key) {
        try {
            return Optional.of(connection.call("GET", "/cache/entries/" + key, null));
        } catch (HubException e) {
            if (e.isNotFound()) {
                return Optional.empty();
            }
            throw explained(e);
        }
    }

    @Override
    public long purge(Filter filter) {
        return call("DELETE", route(filter), null).getLong("purged");
    }

    private static String route(Filter filter) {
        return Stream.of("path=" + encode(filter.path()), "writer=" + encode(filter.writer()))
                .filter(parameter -> !parameter.endsWith("="))
                .collect(joining("&", "/cache/entries?", ""));
    }

    private DiagnosticException explained(HubException failure) {
        String problem = requireNonNull(failure.getMessage()).replaceFirst("\\.$", "");
        return new DiagnosticException(connection.name(), "the hub " + problem, failure.fix());
    }
}
