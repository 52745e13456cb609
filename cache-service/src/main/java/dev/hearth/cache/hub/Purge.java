package dev.hearth.cache.hub;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import io.vertx.core.json.JsonObject;

/** A purge as the ledger remembers it, so that no member's disk brings its entries back. */
record Purge(Filter filter, long until) {
    static final String PREFIX = "purge/";

    static Purge from(JsonObject record) {
        var filter = new Filter(
                record.getString("key"),
                record.getString("path"),
                record.getString("search"),
                record.getString("writer"));
        return new Purge(filter, record.getLong("until"));
    }

    /** A later purge with the same filter covers all that an earlier one did, and so replaces it. */
    String ledgerKey() {
        return PREFIX
                + Digest.ofParts(filter.key(), filter.path(), filter.search(), filter.writer())
                        .hex();
    }

    JsonObject toJson() {
        return JsonObject.of(
                "key",
                filter.key(),
                "path",
                filter.path(),
                "search",
                filter.search(),
                "writer",
                filter.writer(),
                "until",
                until);
    }

    boolean covers(StoredEntry stored) {
        return stored.entry().createdAt() <= until && filter.matches(stored.key(), stored.entry());
    }
}
