package dev.hearth.launcher.hub;

import dev.hearth.cache.hub.HubOptions;
import dev.hearth.gateway.GatewayVerticle;
import dev.hearth.gateway.hub.HubGatewayVerticle;
import dev.hearth.launcher.ListenOptions;
import dev.hearth.launcher.Platform;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.plugin.PluginVerticle;
import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.resolver.ResolverVerticle;
import dev.hearth.transform.TransformVerticle;
import dev.hearth.watcher.WatcherVerticle;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hearth service}: one service in a process of its own, on the clustered event bus. */
@Command(
        name = "service",
        description = "Run one service as a member of a cluster, as docker-compose.yml does.",
        subcommands = {
            ServiceCommand.Gateway.class,
            ServiceCommand.Plugin.class,
            ServiceCommand.Resolver.class,
            ServiceCommand.Transform.class,
            ServiceCommand.Watcher.class,
            ServiceCommand.Cache.class,
            ServiceCommand.HubEndpoint.class
        })
public final class ServiceCommand {
    /** The gateway is given the flags of {@code hearth dev}, which the services that run engines need too. */
    private static final Address<Nothing, Invocation> INVOCATION =
            new Address<>("gateway.invocation", Nothing.class, Invocation.class);

    /** Joins, deploys, and runs until a signal. */
    abstract static class Service implements Callable<Integer> {
        @Mixin
        ClusterOptions cluster = new ClusterOptions();

        @Option(
                names = "--metrics-port",
                paramLabel = "PORT",
                description = "Serve /__hearth/metrics and /__hearth/ready on the cluster's address, with no token.")
        @Nullable
        Integer metricsPort;

        final Terminal terminal = Terminal.standard();

        @Nullable
        HubOptions storage() {
            return null;
        }

        /** Returns once the service answers. */
        abstract void deploy(ClusterNode node);

        @Override
        public Integer call() throws InterruptedException {
            ClusterNode node = ClusterNode.join(cluster.network(), storage(), terminal);
            Runtime.getRuntime().addShutdownHook(new Thread(node::close, "stop"));
            deploy(node);
            if (metricsPort != null) {
                node.serveMetrics(Ports.check("--metrics-port", metricsPort));
            }
            terminal.info("The service is ready.");
            new CountDownLatch(1).await();
            return 0;
        }
    }

    /** A service that works for one project. */
    abstract static class OfWorkspace extends Service {
        @Option(
                names = "--workspace",
                paramLabel = "NAME",
                description = "Tells this project's services from others' on the cluster (default: app).")
        String workspace = "app";

        abstract Future<?> deploy(ClusterNode node, Platform platform);

        @Override
        final void deploy(ClusterNode node) {
            Platform all = node.platform();
            deploy(node, new Platform(all.vertx(), all.bus().forWorkspace(checked(workspace)), all.registry()))
                    .await();
        }
    }

    @Command(name = "gateway", description = "Serve a project's pages. It takes the flags of \"hearth dev\".")
    static final class Gateway extends OfWorkspace {
        @Mixin
        ListenOptions listen = new ListenOptions();

        @Mixin
        ProjectOptions project = new ProjectOptions();

        @Option(
                names = "--pack",
                paramLabel = "WHEN",
                defaultValue = "${env:HEARTH_PACK}",
                description = "auto, always or never.")
        @Nullable
        PackMode pack;

        @Override
        Future<?> deploy(ClusterNode node, Platform platform) {
            Invocation invocation = project.invocation(false, listen, pack);
            var gateway = new GatewayVerticle(platform.bus(), invocation.cacheDir(), platform.registry(), terminal);
            return platform.bus()
                    .serve(INVOCATION, nothing -> Future.succeededFuture(invocation))
                    .compose(served -> platform.deployWorker(gateway));
        }
    }

    @Command(name = "plugin", description = "Evaluate a project's config, and run its plugins.")
    static final class Plugin extends OfWorkspace {
        @Override
        Future<?> deploy(ClusterNode node, Platform platform) {
            Bus bus = platform.bus();
            return bus.request(INVOCATION, Nothing.NOTHING)
                    .compose(invocation ->
                            platform.deployWorker(new PluginVerticle(bus, invocation, node.esbuild(), terminal)))
                    .onSuccess(deployed -> bus.publish(ConfigMessages.STARTED, Nothing.NOTHING));
        }
    }

    @Command(name = "resolver", description = "Resolve a project's imports.")
    static final class Resolver extends OfWorkspace {
        @Override
        Future<?> deploy(ClusterNode node, Platform platform) {
            return platform.deployWorker(new ResolverVerticle(platform.bus()));
        }
    }

    @Command(name = "transform", description = "Compile a project's files.")
    static final class Transform extends OfWorkspace {
        @Override
        Future<?> deploy(ClusterNode node, Platform platform) {
            Bus bus = platform.bus();
            return bus.request(INVOCATION, Nothing.NOTHING)
                    .compose(invocation -> platform.deployWorker(
                            new TransformVerticle(bus, invocation, node.esbuild(), platform.registry(), terminal)));
        }
    }

    @Command(name = "watcher", description = "Watch a project's files.")
    static final class Watcher extends OfWorkspace {
        @Option(
                names = "--poll",
                paramLabel = "MS",
                description = "Poll this often, for a mount that sends no events; 0 for events.")
        int pollMillis;

        @Override
        Future<?> deploy(ClusterNode node, Platform platform) {
            return platform.vertx().deployVerticle(new WatcherVerticle(platform.bus(), terminal, pollMillis));
        }
    }

    @Command(name = "cache", description = "Hold a share of the team's entries, for the hub and for workspaces.")
    static final class Cache extends Service {
        @Mixin
        StorageOptions storage = new StorageOptions();

        @Option(
                names = "--workspace",
                paramLabel = "NAME",
                split = ",",
                description = "The workspaces to serve (default: app).")
        List<String> workspaces = List.of("app");

        @Override
        HubOptions storage() {
            return storage.claim();
        }

        @Override
        void deploy(ClusterNode node) {
            node.deployCache(
                    workspaces.stream().map(ServiceCommand::checked).distinct().toList());
        }
    }

    @Command(name = "hub", description = "Let laptops reach the cluster's cache.")
    static final class HubEndpoint extends Service {
        @Mixin
        EndpointOptions endpoint = new EndpointOptions();

        @Override
        void deploy(ClusterNode node) {
            Platform platform = node.platform();
            platform.vertx()
                    .deployVerticle(new HubGatewayVerticle(
                            platform.bus(), platform.registry(), endpoint.endpoint(), Future.succeededFuture()))
                    .await();
        }
    }

    /** A dot would let one workspace's addresses pass for another's. */
    private static String checked(String workspace) {
        if (!workspace.matches("[\\w-]{1,40}")) {
            throw new DiagnosticException(
                    "--workspace", "\"" + workspace + "\" is no name for one", "use letters, digits, _ and -.");
        }
        return workspace;
    }
}
