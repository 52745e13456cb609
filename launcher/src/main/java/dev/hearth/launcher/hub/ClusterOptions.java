package dev.hearth.launcher.hub;

import dev.hearth.cache.hub.Network;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that make a process a member of a cluster. */
final class ClusterOptions {
    private static final int DEFAULT_PORT = 5701;

    @Option(
            names = "--members",
            paramLabel = "HOST[:PORT]",
            split = ",",
            defaultValue = "${env:HEARTH_MEMBERS}",
            description = "The members that hold entries, to join a cluster. Also HEARTH_MEMBERS.")
    @Nullable
    List<String> members;

    @Option(
            names = "--cluster-host",
            paramLabel = "ADDRESS",
            description = "The one address where other members reach this one (default: 127.0.0.1). It has no "
                    + "authentication: keep it on a private network.")
    String host = "127.0.0.1";

    @Option(names = "--cluster-port", paramLabel = "PORT", description = "Its port (default: 5701).")
    int port = DEFAULT_PORT;

    @Option(
            names = "--cluster-name",
            paramLabel = "NAME",
            description = "Only members of one name join (default: hearth).")
    String name = "hearth";

    boolean isGiven() {
        return members != null && members.stream().anyMatch(member -> !member.isBlank());
    }

    Network network() {
        if (members == null || !isGiven()) {
            throw new DiagnosticException(
                    "--members",
                    "a service needs a cluster to join",
                    "list the cache services, as in cache-1,cache-2.");
        }
        List<String> addresses = members.stream()
                .map(String::strip)
                .filter(member -> !member.isEmpty())
                .map(member -> member.matches(".*:\\d+") ? member : member + ":" + DEFAULT_PORT)
                .toList();
        addresses.forEach(member -> Ports.check("--members", Ports.of(member)));
        return new Network(name, host, Ports.check("--cluster-port", port), addresses);
    }
}
