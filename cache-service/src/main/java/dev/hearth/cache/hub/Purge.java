package dev.hearth.cache.hub;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import io.vertx.core.json.JsonObject;

/** Rules out the entries that match a filter and were written from {@code since} to {@code until}, both included. */
record Purge(Filter filter, long since, long until) {
    static final String PREFIX = "purge/";

    static Purge from(JsonObject record) {
        var filter = new Filter(
                record.getString("key"),
                record.getString("path"),
                record.getString("search"),
                record.getString("writer"));
        return new Purge(filter, 0, record.getLong(Ledger.UNTIL));
    }

    /** A later purge with the same filter covers all that an earlier one did, and so replaces it. */
    String ledgerKey() {
        return PREFIX
                + Digest.ofParts(filter.key(), filter.path(), filter.search(), filter.writer())
                        .hex();
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("key", filter.key())
                .put("path", filter.path())
                .put("search", filter.search())
                .put("writer", filter.writer())
                .put(Ledger.UNTIL, until);
    }

    boolean covers(Digest key, HubEntry entry) {
        return entry.createdAt() >= since
                && entry.createdAt() <= until
                && filter.matches(key, entry.path(), entry.writer());
    }
}
