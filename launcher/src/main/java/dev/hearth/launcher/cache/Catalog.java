package dev.hearth.launcher.cache;

import dev.hearth.protocol.cache.CatalogMessages.Filter;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A cache as the commands see it, whether local or a hub's: in the JSON of the REST routes. */
interface Catalog {
    int PAGE = 1000;

    /** {@code {entries, next}}. */
    JsonObject page(Filter filter, int limit, String cursor);

    Optional<JsonObject> show(String key);

    long purge(Filter filter);

    default List<JsonObject> list(Filter filter, int limit) {
        List<JsonObject> rows = new ArrayList<>();
        for (String cursor = ""; cursor != null && rows.size() < limit; ) {
            JsonObject page = page(filter, Math.min(PAGE, limit - rows.size()), cursor);
            rows.addAll(Output.objects(page.getJsonArray("entries")));
            cursor = page.getString("next");
        }
        return rows;
    }
}
