package dev.hearth.gateway.api;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CatalogJson;
import dev.hearth.protocol.cache.CatalogMessages;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.CatalogMessages.Query;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.List;

/** Counts, lists, shows and purges entries. */
final class CatalogHandlers {
    private static final int DEFAULT_LIMIT = 100;
    private static final int MAX_LIMIT = 1000;
    private static final List<String> FILTERS = List.of("path", "search", "writer");
    private static final List<String> PAGING = List.of("limit", "cursor");

    private final Bus bus;

    CatalogHandlers(Bus bus) {
        this.bus = bus;
    }

    void summary(RoutingContext request) {
        answer(
                request,
                bus.request(CatalogMessages.SUMMARY, Nothing.NOTHING)
                        .map(all -> JsonObject.of(
                                "entries", all.entries(), "bytes", all.bytes(), "members", all.members())));
    }

    void list(RoutingContext request) {
        String limit = parameter(request, "limit");
        String cursor = parameter(request, "cursor");
        if (!limit.matches("|0*[1-9]\\d{0,8}")) {
            throw new Problem(400, "limit is no positive number", "give one from 1 to " + MAX_LIMIT + ".");
        }
        if (!cursor.isEmpty() && !isKey(cursor)) {
            throw new Problem(400, "that is no cursor", "pass on the \"next\" of the page before.");
        }
        int most = limit.isEmpty() ? DEFAULT_LIMIT : Math.min(MAX_LIMIT, Integer.parseInt(limit));
        var query = new Query(filter(request, PAGING), most, cursor);
        answer(request, bus.request(CatalogMessages.LIST, query).map(CatalogJson::of));
    }

    void purge(RoutingContext request) {
        refuseEmptyFilters(request);
        answer(
                request,
                bus.request(CatalogMessages.PURGE, filter(request, List.of()))
                        .map(purged -> JsonObject.of("purged", purged.entries())));
    }

    void show(RoutingContext request) {
        answer(request, bus.request(CatalogMessages.SHOW, key(request)).map(shown -> {
            if (shown.entry() == null) {
                throw noSuchEntry();
            }
            return CatalogJson.of(shown.entry());
        }));
    }

    void remove(RoutingContext request) {
        answer(
                request,
                bus.request(CatalogMessages.PURGE, Filter.ofKey(key(request))).map(purged -> {
                    if (purged.entries() == 0) {
                        throw noSuchEntry();
                    }
                    return JsonObject.of("purged", purged.entries());
                }));
    }

    private static void answer(RoutingContext request, Future<JsonObject> body) {
        body.onSuccess(request::json).onFailure(request::fail);
    }

    /** An unset shell variable gives an empty filter, which would widen a purge to everything. */
    private static void refuseEmptyFilters(RoutingContext request) {
        for (String name : FILTERS) {
            if (request.queryParams().getAll(name).contains("") && !isFromOldCommandLine(request)) {
                throw new Problem(400, "the filter \"" + name + "\" is empty", "give it a value, or leave it out.");
            }
        }
    }

    /** Version 0.1.0 of {@code hearth cache clear} sends both of its filters always, and has a guard of its own. */
    private static boolean isFromOldCommandLine(RoutingContext request) {
        HttpServerRequest raw = request.request();
        return requireNonNullElse(raw.getHeader(HttpHeaders.USER_AGENT), "").startsWith("Java/")
                && "application/json".equals(raw.getHeader(HttpHeaders.ACCEPT))
                && requireNonNullElse(raw.query(), "").matches("path=[^&]*&writer=[^&]*");
    }

    /** A misspelt filter must not be passed over: the purge would then take everything. */
    private static Filter filter(RoutingContext request, List<String> alsoKnown) {
        for (String name : request.queryParams().names()) {
            if (!FILTERS.contains(name)
                    && !alsoKnown.contains(name)
                    && !(PAGING.contains(name) && parameter(request, name).isEmpty())) {
                throw new Problem(400, "unknown parameter \"" + name + "\"", "filter by path, search or writer.");
            }
        }
        return new Filter("", parameter(request, "path"), parameter(request, "search"), parameter(request, "writer"));
    }

    private static String parameter(RoutingContext request, String name) {
        return requireNonNullElse(request.queryParams().get(name), "");
    }

    private static Digest key(RoutingContext request) {
        String key = request.pathParam("key");
        if (!isKey(key)) {
            throw noSuchEntry();
        }
        return new Digest(key);
    }

    private static boolean isKey(String text) {
        return text.matches("[0-9a-f]{64}");
    }

    private static Problem noSuchEntry() {
        return new Problem(404, "no entry has this key", "take a key from " + ApiRoutes.API + "/cache/entries.");
    }
}
