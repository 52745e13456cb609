package dev.hearth.cache.hub;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CatalogMessages;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.CatalogMessages.Purged;
import dev.hearth.protocol.cache.CatalogMessages.Query;
import dev.hearth.protocol.cache.CatalogMessages.Shown;
import dev.hearth.protocol.cache.CatalogMessages.Summary;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.IntSupplier;

/**
 * Serves {@link CatalogMessages} from the team's entries.
 *
 * @param onlyWriter if not empty, other writers' entries are out of reach: a workspace's gateway asks for no token
 */
record HubCatalog(TeamEntries entries, IntSupplier members, String onlyWriter) {
    /** No token can have this name. */
    private static final String NOBODY = "/";

    Future<?> serve(Bus bus, Blocking blocking) {
        return Future.all(
                blocking.serve(bus, CatalogMessages.SUMMARY, nothing -> summary()),
                blocking.serve(
                        bus,
                        CatalogMessages.LIST,
                        query -> entries.queries()
                                .list(new Query(narrowed(query.filter()), query.limit(), query.cursor()))),
                blocking.serve(bus, CatalogMessages.SHOW, this::show),
                blocking.serve(bus, CatalogMessages.PURGE, filter -> new Purged(entries.purge(narrowed(filter)))));
    }

    private Summary summary() {
        Filter all = narrowed(Filter.ALL);
        return new Summary(entries.queries().count(all), entries.queries().bytes(all), members.getAsInt());
    }

    private Shown show(Digest key) {
        return new Shown(entries.read(List.of(key)).stream()
                .map(found -> found.decode().entry())
                .filter(entry -> narrowed(Filter.ALL).matches(key, entry))
                .findFirst()
                .orElse(null));
    }

    private Filter narrowed(Filter filter) {
        if (onlyWriter.isEmpty()) {
            return filter;
        }
        boolean reachable = filter.writer().isEmpty() || filter.writer().equals(onlyWriter);
        return new Filter(filter.key(), filter.path(), filter.search(), reachable ? onlyWriter : NOBODY);
    }
}
