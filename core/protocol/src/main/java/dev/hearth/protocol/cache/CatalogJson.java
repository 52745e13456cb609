package dev.hearth.protocol.cache;

import dev.hearth.protocol.cache.CatalogMessages.Page;
import dev.hearth.protocol.cache.CatalogMessages.Row;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.time.Instant;
import java.util.Locale;

/** Entries as the REST routes and {@code hearth cache --json} show them. */
public final class CatalogJson {
    private CatalogJson() {}

    public static JsonObject of(Page page) {
        var entries = new JsonArray();
        for (Row row : page.rows()) {
            entries.add(new JsonObject()
                    .put("key", row.key())
                    .put("path", row.path())
                    .put("step", row.step())
                    .put("size", row.size())
                    .put("writer", row.writer())
                    .put("createdAt", time(row.createdAt())));
        }
        return new JsonObject().put("entries", entries).put("next", page.next());
    }

    public static JsonObject of(CacheEntry entry) {
        StepKey key = entry.key();
        var facts = new JsonArray();
        for (FileFact fact : entry.facts()) {
            String kind = fact.kind().name().toLowerCase(Locale.ROOT);
            facts.add(JsonObject.of("path", fact.path(), "kind", kind, "state", fact.state()));
        }
        return new JsonObject()
                .put("key", key.digest().hex())
                .put("path", key.path())
                .put("step", key.step())
                .put("versions", key.versions())
                .put("input", key.input().hex())
                .put("options", key.options().hex())
                .put("reads", key.reads())
                .put("facts", facts)
                .put("writer", entry.writer())
                .put("createdAt", time(entry.createdAt()))
                .put("compileMicros", entry.compileMicros())
                .put("code", entry.code())
                .put("sourceMap", entry.sourceMap().text())
                .put("details", entry.details().text());
    }

    public static String time(long millis) {
        return Instant.ofEpochMilli(millis).toString();
    }
}
