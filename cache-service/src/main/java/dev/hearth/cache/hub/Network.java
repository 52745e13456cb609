package dev.hearth.cache.hub;

import java.util.List;
import java.util.UUID;

/**
 * Where a cluster member listens, and whom it joins.
 *
 * @param host the one address to bind
 * @param port 0 for any that is free
 * @param members as {@code host:port}; with none, the member stays alone
 */
public record Network(String clusterName, String host, int port, List<String> members) {
    /** With a name that nobody can guess, so that nothing else on the machine can join. */
    public static Network alone() {
        return new Network(UUID.randomUUID().toString(), "127.0.0.1", 0, List.of());
    }
}
