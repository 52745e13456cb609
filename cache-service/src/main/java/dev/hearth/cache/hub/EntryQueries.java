package dev.hearth.cache.hub;

import com.hazelcast.aggregation.Aggregators;
import com.hazelcast.map.IMap;
import com.hazelcast.projection.Projections;
import com.hazelcast.query.Predicate;
import com.hazelcast.query.Predicates;
import dev.hearth.cache.wire.Parts;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.CatalogMessages.Page;
import dev.hearth.protocol.cache.CatalogMessages.Query;
import dev.hearth.protocol.cache.CatalogMessages.Row;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Questions about the map that its members answer from their indexes. No entry's code is ever moved for one. */
final class EntryQueries {
    private static final String KEY = "__key";
    private static final int PURGES_PER_QUERY = 100;

    private final IMap<String, HubEntry> map;

    EntryQueries(IMap<String, HubEntry> map) {
        this.map = map;
    }

    long count(Filter filter) {
        return map.aggregate(Aggregators.count(), matching(filter));
    }

    long bytes(Filter filter) {
        return map.aggregate(Aggregators.longSum(HubEntry.SIZE), matching(filter));
    }

    Page list(Query query) {
        Predicate<String, HubEntry> rest =
                Predicates.and(matching(query.filter()), Predicates.greaterThan(KEY, query.cursor()));
        Set<String> keys = map.keySet(Predicates.pagingPredicate(rest, query.limit() + 1));
        Collection<Object[]> fields = keys.isEmpty()
                ? List.of()
                : map.project(
                        Projections.multiAttribute(
                                KEY, HubEntry.PATH, HubEntry.STEP, HubEntry.SIZE, HubEntry.WRITER, HubEntry.CREATED_AT),
                        among(keys));
        List<Row> rows = fields.stream()
                .map(row -> new Row(
                        (String) row[0],
                        (String) row[1],
                        (String) row[2],
                        Math.toIntExact((Long) row[3]),
                        (String) row[4],
                        (Long) row[5]))
                .sorted(Comparator.comparing(Row::key))
                .toList();
        return Page.of(rows, query.limit());
    }

    List<Digest> lacking(List<Digest> keys) {
        Set<String> present = keys.isEmpty()
                ? Set.of()
                : map.keySet(among(keys.stream().map(Digest::hex).toList()));
        Set<String> lookup = new HashSet<>(present);
        return keys.stream().filter(key -> !lookup.contains(key.hex())).toList();
    }

    /** Gives those of the keys under which a manifest of parts is filed. */
    List<Digest> inParts(List<Digest> keys) {
        if (keys.isEmpty()) {
            return List.of();
        }
        Predicate<String, HubEntry> asked = among(keys.stream().map(Digest::hex).toList());
        return map.keySet(Predicates.and(asked, Predicates.equal(HubEntry.STEP, Parts.MANIFEST_STEP))).stream()
                .map(Digest::new)
                .toList();
    }

    /** Gives the time of the latest entry that matches, or zero. */
    long latest(Filter filter) {
        Long millis = map.aggregate(Aggregators.longMax(HubEntry.CREATED_AT), matching(filter));
        return millis == null ? 0 : millis;
    }

    void removeAll(List<Purge> purges) {
        for (int start = 0; start < purges.size(); start += PURGES_PER_QUERY) {
            Predicate<?, ?>[] some = purges.subList(start, Math.min(purges.size(), start + PURGES_PER_QUERY)).stream()
                    .map(purge -> Predicates.and(
                            matching(purge.filter()),
                            Predicates.between(HubEntry.CREATED_AT, purge.since(), purge.until())))
                    .toArray(Predicate<?, ?>[]::new);
            map.removeAll(Predicates.or(some));
        }
    }

    private static Predicate<String, HubEntry> among(Collection<String> keys) {
        return Predicates.in(KEY, keys.toArray(String[]::new));
    }

    private static Predicate<String, HubEntry> matching(Filter filter) {
        List<Predicate<String, HubEntry>> parts = new ArrayList<>();
        if (!filter.key().isEmpty()) {
            parts.add(Predicates.equal(KEY, filter.key()));
        }
        if (!filter.path().isEmpty()) {
            parts.add(Predicates.between(HubEntry.PATH, filter.path(), filter.path() + Character.MAX_VALUE));
        }
        if (!filter.search().isEmpty()) {
            parts.add(Predicates.regex(HubEntry.PATH, "(?s).*" + Pattern.quote(filter.search()) + ".*"));
        }
        if (!filter.writer().isEmpty()) {
            parts.add(Predicates.equal(HubEntry.WRITER, filter.writer()));
        }
        return parts.stream().reduce((a, b) -> Predicates.and(a, b)).orElseGet(Predicates::alwaysTrue);
    }
}
