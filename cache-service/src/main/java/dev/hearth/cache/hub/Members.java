package dev.hearth.cache.hub;

import com.hazelcast.config.CacheDeserializedValues;
import com.hazelcast.config.Config;
import com.hazelcast.config.EvictionConfig;
import com.hazelcast.config.EvictionPolicy;
import com.hazelcast.config.IndexConfig;
import com.hazelcast.config.IndexType;
import com.hazelcast.config.JavaSerializationFilterConfig;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.MapConfig;
import com.hazelcast.config.MaxSizePolicy;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The only place where a Hazelcast member is configured, so that none starts with the defaults that reach out. */
public final class Members {
    static final String ENTRIES = "hearth.entries";
    static final String LEDGER = "hearth.ledger";
    static final String PROJECTS = "hearth.projects";
    static final String STATS = "hearth.stats";

    private static final int PROJECTS_MEGABYTES = 64;

    /** Held here because a logger that nobody refers to forgets its level. */
    private static final Logger LOG = Logger.getLogger("com.hazelcast");

    private static final Map<String, String> PROPERTIES = Map.ofEntries(
            Map.entry("hazelcast.phone.home.enabled", "false"),
            Map.entry("hazelcast.socket.bind.any", "false"),
            Map.entry("hazelcast.shutdownhook.enabled", "false"),
            Map.entry("hazelcast.logging.type", "jdk"),
            Map.entry("hazelcast.health.monitoring.level", "OFF"),
            Map.entry("hazelcast.partition.count", "61"),
            Map.entry("hazelcast.wait.seconds.before.join", "0"),
            Map.entry("hazelcast.graceful.shutdown.max.wait", "8"),
            // Entries differ in size, so one out for each one in would not hold the bound.
            Map.entry("hazelcast.map.eviction.batch.size", "4"));

    /** These depend on the network, so a system property of the same name may replace each. */
    private static final Map<String, String> TIMING = Map.of(
            "hazelcast.heartbeat.interval.seconds", "2",
            "hazelcast.max.no.heartbeat.seconds", "20",
            // A call that was lost with its connection fails after about twice this, and holds a thread until then.
            "hazelcast.operation.call.timeout.millis", "15000",
            "hazelcast.merge.first.run.delay.seconds", "5",
            "hazelcast.merge.next.run.delay.seconds", "5");

    private Members() {}

    /**
     * Blocks until the member has joined.
     *
     * @param storage null for a member that holds no data, and is there only for the event bus
     */
    public static HazelcastInstance start(Network network, @Nullable HubOptions storage) {
        LOG.setLevel(System.getenv("HEARTH_CLUSTER_LOG") == null ? Level.SEVERE : Level.INFO);
        Config config = configure(network, storage);
        try (var probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(addressOf(network.host()), network.port()));
        } catch (IOException e) {
            throw new DiagnosticException(
                    network.host() + ":" + network.port(),
                    "cannot listen for cluster members: " + e.getMessage(),
                    "give --cluster-host an address of this machine, and --cluster-port a free port.");
        }
        return Hazelcast.newHazelcastInstance(config);
    }

    static Config configure(Network network, @Nullable HubOptions storage) {
        var config = new Config().setClusterName(network.clusterName()).setLiteMember(storage == null);
        PROPERTIES.forEach(config::setProperty);
        TIMING.forEach((name, usual) -> config.setProperty(name, System.getProperty(name, usual)));
        config.setProperty("hazelcast.local.localAddress", addressOf(network.host()));
        // What the clustered event bus knows a member by.
        config.getMemberAttributeConfig()
                .setAttribute("__vertx.nodeId", UUID.randomUUID().toString());
        config.getMetricsConfig().setEnabled(false);
        config.getJetConfig().setEnabled(false);
        config.getNetworkConfig()
                .setPort(network.port())
                .setPortAutoIncrement(false)
                .setReuseAddress(true);
        JoinConfig join = config.getNetworkConfig().getJoin();
        join.getMulticastConfig().setEnabled(false);
        join.getAutoDetectionConfig().setEnabled(false);
        join.getTcpIpConfig().setEnabled(!network.members().isEmpty()).setMembers(network.members());
        config.getSerializationConfig()
                .setJavaSerializationFilterConfig(knownTypes())
                .getCompactSerializationConfig()
                .setZeroConfigFilter(knownTypes())
                .addSerializer(new HubEntry.Serializer());
        if (storage != null) {
            config.addMapConfig(entriesMap(storage));
            config.addMapConfig(new MapConfig(PROJECTS).setEvictionConfig(leastUsedPast(PROJECTS_MEGABYTES)));
            config.addMapConfig(new MapConfig(LEDGER).setBackupCount(2));
        }
        return config;
    }

    /** The numeric form of a name, which is what other members and the event bus must be told. */
    public static String addressOf(String host) {
        try {
            InetAddress address = InetAddress.getAllByName(host)[0];
            if (address.isAnyLocalAddress()) {
                throw new UnknownHostException("it stands for every address");
            }
            return address.getHostAddress();
        } catch (UnknownHostException e) {
            throw new DiagnosticException(
                    "--cluster-host " + host, "not one address: " + e.getMessage(), "name one on a private network.");
        }
    }

    private static JavaSerializationFilterConfig knownTypes() {
        var filter = new JavaSerializationFilterConfig().setDefaultsDisabled(true);
        filter.getWhitelist()
                .addPackages("java.lang", "java.util")
                .addPrefixes("com.hazelcast.", "io.vertx.spi.cluster.hazelcast.", "[Ljava.lang.");
        return filter;
    }

    private static MapConfig entriesMap(HubOptions storage) {
        return new MapConfig(ENTRIES)
                .setBackupCount(1)
                .setMaxIdleSeconds(Math.toIntExact(storage.expiry().toSeconds()))
                // With NEVER, an index would hold a decoded copy of each value, and not the bytes that the map has.
                .setCacheDeserializedValues(CacheDeserializedValues.INDEX_ONLY)
                .setEvictionConfig(leastUsedPast(storage.maxMegabytes()))
                .addIndexConfig(new IndexConfig(IndexType.SORTED, "__key"))
                .addIndexConfig(new IndexConfig(IndexType.SORTED, HubEntry.PATH))
                .addIndexConfig(new IndexConfig(IndexType.HASH, HubEntry.WRITER));
    }

    private static EvictionConfig leastUsedPast(int megabytes) {
        return new EvictionConfig()
                .setEvictionPolicy(EvictionPolicy.LRU)
                .setMaxSizePolicy(MaxSizePolicy.USED_HEAP_SIZE)
                .setSize(megabytes);
    }
}
