package dev.hearth.protocol.cache;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Digest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looking into a cache and purging it. A workspace's cache-service and the hub's answer alike. */
public final class CatalogMessages {
    public static final Address<Nothing, Summary> SUMMARY =
            new Address<>("cache.summary", Nothing.class, Summary.class);
    public static final Address<Query, Page> LIST = new Address<>("cache.list", Query.class, Page.class);
    public static final Address<Digest, Shown> SHOW = new Address<>("cache.show", Digest.class, Shown.class);
    public static final Address<Filter, Purged> PURGE = new Address<>("cache.purge", Filter.class, Purged.class);

    private CatalogMessages() {}

    /** @param members of the cluster that hold entries; zero for a cache that is no cluster's */
    public record Summary(long entries, long bytes, int members) {}

    /**
     * Selects the entries that meet every part that isn't empty.
     *
     * @param path how the path starts
     * @param search text anywhere in the path
     */
    public record Filter(String key, String path, String search, String writer) {
        public static final Filter ALL = new Filter("", "", "", "");

        public static Filter ofKey(Digest key) {
            return new Filter(key.hex(), "", "", "");
        }

        public boolean matches(Digest digest, CacheEntry entry) {
            return matches(digest, entry.key().path(), entry.writer());
        }

        public boolean matches(Digest digest, String entryPath, String entryWriter) {
            return (key.isEmpty() || key.equals(digest.hex()))
                    && entryPath.startsWith(path)
                    && entryPath.contains(search)
                    && (writer.isEmpty() || writer.equals(entryWriter));
        }
    }

    /** Entries come in the order of their keys, from the first after {@code cursor}. */
    public record Query(Filter filter, int limit, String cursor) {}

    public record Row(String key, String path, String step, int size, String writer, long createdAt) {}

    /** @param next the cursor of the following page, if there is one */
    public record Page(List<Row> rows, @Nullable String next) {
        /** From up to one row more than was asked for, which tells that a page follows. */
        public static Page of(List<Row> rows, int limit) {
            return rows.size() > limit
                    ? new Page(
                            List.copyOf(rows.subList(0, limit)),
                            rows.get(limit - 1).key())
                    : new Page(List.copyOf(rows), null);
        }
    }

    public record Shown(@Nullable CacheEntry entry) {}

    public record Purged(long entries) {}
}
