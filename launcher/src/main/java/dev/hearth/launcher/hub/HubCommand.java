package dev.hearth.launcher.hub;

import dev.hearth.cache.hub.Network;
import dev.hearth.protocol.diagnostic.Terminal;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code hearth hub}. */
@Command(name = "hub", description = "Hold a team's compiled files, for laptops and CI to share.", sortOptions = false)
public final class HubCommand implements Callable<Integer> {
    @Mixin
    EndpointOptions endpoint = new EndpointOptions();

    @Mixin
    StorageOptions storage = new StorageOptions();

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() throws InterruptedException {
        Terminal terminal = Terminal.standard();
        Network network = cluster.isGiven() ? cluster.network() : Network.alone();
        Hub hub = Hub.start(endpoint.endpoint(), network, storage.claim(), terminal);
        Runtime.getRuntime().addShutdownHook(new Thread(hub::close, "stop"));
        terminal.info("\n  The hub is ready at " + hub.url() + "\n  Its dashboard: " + hub.url() + "/__hearth/\n");
        new CountDownLatch(1).await();
        return 0;
    }
}
