package dev.hearth.launcher.hub;

import static java.util.Objects.requireNonNull;

import com.hazelcast.cluster.MembershipAdapter;
import com.hazelcast.cluster.MembershipEvent;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceNotActiveException;
import dev.hearth.cache.hub.HubOptions;
import dev.hearth.cache.hub.HubVerticle;
import dev.hearth.cache.hub.Members;
import dev.hearth.cache.hub.Network;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.gateway.api.BusMeters;
import dev.hearth.gateway.api.MetricsHandler;
import dev.hearth.launcher.Platform;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.ext.web.Router;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One process of a cluster: a Hazelcast member, and a Vert.x whose event bus finds the others through it. */
final class ClusterNode implements AutoCloseable {
    private static final int KNOCK_MILLIS = 500;
    private static final long STOP_DEADLINE_SECONDS = 5;

    private final HazelcastInstance member;
    private final @Nullable HubOptions storage;
    private final Terminal terminal;
    private final String host;
    private final Platform platform;
    private @Nullable Esbuild esbuild;

    /** @param storage null for a member that holds no entries */
    static ClusterNode join(Network network, @Nullable HubOptions storage, Terminal terminal)
            throws InterruptedException {
        if (storage == null) {
            awaitAnyOf(network.members(), terminal);
        }
        return new ClusterNode(network, storage, terminal);
    }

    private ClusterNode(Network network, @Nullable HubOptions storage, Terminal terminal) throws InterruptedException {
        this.storage = storage;
        this.terminal = terminal;
        this.host = Members.addressOf(network.host());
        this.member = Members.start(network, storage);
        awaitDataMember(member, terminal);
        var registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        VertxOptions options = Platform.options();
        options.getEventBusOptions().setHost(host).setClusterPublicHost(host);
        Vertx vertx = Platform.builder(options, registry)
                .withClusterManager(new HazelcastClusterManager(member))
                .buildClustered()
                .await();
        vertx.exceptionHandler(failure -> terminal.error(Diagnostic.from("hearth", failure)));
        var resender = new Resender(vertx, terminal);
        member.getCluster().addMembershipListener(new MembershipAdapter() {
            @Override
            public void memberRemoved(MembershipEvent event) {
                resender.resendUnanswered();
            }
        });
        this.platform =
                new Platform(vertx, Bus.open(vertx).through(resender).through(new BusMeters(registry)), registry);
    }

    Platform platform() {
        return platform;
    }

    Esbuild esbuild() {
        if (esbuild == null) {
            esbuild = new Esbuild(platform.vertx());
        }
        return esbuild;
    }

    void deployCache(List<String> workspaces) {
        platform.vertx()
                .deployVerticle(new HubVerticle(
                        platform.bus(), member, requireNonNull(storage), workspaces, platform.registry(), terminal))
                .await();
    }

    void serveMetrics(int port) {
        Router router = Router.router(platform.vertx());
        router.get("/__hearth/ready").handler(request -> request.end("ready\n"));
        router.get("/__hearth/metrics").handler(new MetricsHandler(platform.registry()));
        platform.vertx()
                .createHttpServer()
                .requestHandler(router)
                .listen(port, host)
                .recover(failure -> Future.failedFuture(new DiagnosticException(
                        host + ":" + port, "cannot listen: " + failure.getMessage(), "give another --metrics-port.")))
                .await();
    }

    @Override
    public void close() {
        try {
            platform.vertx().close().await(STOP_DEADLINE_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            terminal.warn("leaving the cluster before the service has stopped");
        } finally {
            if (esbuild != null) {
                esbuild.close();
            }
            member.shutdown();
        }
    }

    /** A member with no data can't hold the bus's addresses, so it must not be the one to found the cluster. */
    private static void awaitAnyOf(List<String> members, Terminal terminal) throws InterruptedException {
        for (int round = 0; members.stream().noneMatch(ClusterNode::accepts); round++) {
            if (round == 0) {
                terminal.info("Waiting for a cache service at " + String.join(" or ", members));
            }
            Thread.sleep(KNOCK_MILLIS);
        }
    }

    /** A cache service accepts connections before it has joined, so this member may have founded a cluster too. */
    private static void awaitDataMember(HazelcastInstance member, Terminal terminal) throws InterruptedException {
        for (int round = 0; !canStore(member); round++) {
            if (round == 0) {
                terminal.info("Waiting for a cache service to join the cluster");
            }
            Thread.sleep(KNOCK_MILLIS);
        }
    }

    private static boolean canStore(HazelcastInstance member) {
        try {
            return member.getCluster().getMembers().stream().anyMatch(other -> !other.isLiteMember())
                    && member.getPartitionService().getPartitions().stream()
                            .allMatch(partition -> partition.getOwner() != null);
        } catch (HazelcastException | HazelcastInstanceNotActiveException merging) {
            return false;
        }
    }

    private static boolean accepts(String address) {
        try (var socket = new Socket()) {
            String name = address.substring(0, address.lastIndexOf(':'));
            socket.connect(new InetSocketAddress(name, Ports.of(address)), KNOCK_MILLIS);
            return true;
        } catch (IOException notYet) {
            return false;
        }
    }
}
