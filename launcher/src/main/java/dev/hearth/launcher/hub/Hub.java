package dev.hearth.launcher.hub;

import com.hazelcast.core.HazelcastInstance;
import dev.hearth.cache.hub.HubOptions;
import dev.hearth.cache.hub.HubVerticle;
import dev.hearth.cache.hub.Members;
import dev.hearth.cache.hub.Network;
import dev.hearth.gateway.hub.HubGatewayVerticle;
import dev.hearth.gateway.hub.HubGatewayVerticle.Endpoint;
import dev.hearth.launcher.Platform;
import dev.hearth.protocol.diagnostic.Terminal;
import io.vertx.core.Promise;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A running hub: its gateway and one cache member, on a local bus. Hubs in a cluster share only the maps. */
public final class Hub implements AutoCloseable {
    private final Platform platform = Platform.local();
    private @Nullable HazelcastInstance member;
    private String url = "";

    private Hub() {}

    /** Listens first, and returns once it can answer. */
    public static Hub start(Endpoint endpoint, Network network, HubOptions options, Terminal terminal) {
        var hub = new Hub();
        try {
            hub.deploy(endpoint, network, options, terminal);
            return hub;
        } catch (RuntimeException failure) {
            hub.close();
            throw failure;
        }
    }

    private void deploy(Endpoint endpoint, Network network, HubOptions options, Terminal terminal) {
        Promise<String> cacheStarted = Promise.promise();
        var gateway = new HubGatewayVerticle(platform.bus(), platform.registry(), endpoint, cacheStarted.future());
        platform.vertx().deployVerticle(gateway).await();
        url = gateway.url();
        member = Members.start(network, options);
        platform.vertx()
                .deployVerticle(
                        new HubVerticle(platform.bus(), member, options, List.of(), platform.registry(), terminal))
                .onSuccess(cacheStarted::complete)
                .await();
    }

    public String url() {
        return url;
    }

    @Override
    public void close() {
        platform.vertx().close().await();
        if (member != null) {
            member.shutdown();
        }
    }
}
