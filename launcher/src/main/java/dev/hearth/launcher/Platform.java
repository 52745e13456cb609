package dev.hearth.launcher;

import dev.hearth.gateway.api.BusMeters;
import dev.hearth.protocol.bus.Bus;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.VerticleBase;
import io.vertx.core.Vertx;
import io.vertx.core.VertxBuilder;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.micrometer.Label;
import io.vertx.micrometer.MetricsDomain;
import io.vertx.micrometer.MicrometerMetricsFactory;
import io.vertx.micrometer.MicrometerMetricsOptions;
import java.io.IOException;
import java.util.EnumSet;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A Vert.x instance whose event bus is measured from its first message. */
public record Platform(Vertx vertx, Bus bus, PrometheusMeterRegistry registry) {
    private static final int WORKER_THREADS = 8;

    /** In a class of its own, so that logging starts on the thread that builds Vert.x. A logger must be held. */
    private static final class Logs {
        static final Logger METRICS = Logger.getLogger("io.micrometer");
        static final Logger CONNECTIONS = Logger.getLogger("io.vertx.core.net.impl.VertxConnection");
        static final Logger CONSUMERS = Logger.getLogger("io.vertx.core.eventbus.impl.MessageConsumerImpl");
    }

    public static Platform local() {
        var registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Vertx vertx = builder(options(), registry).build();
        return new Platform(vertx, Bus.open(vertx).through(new BusMeters(registry)), registry);
    }

    /** The services do their work on worker threads, which leaves one event loop little to do. */
    public static VertxOptions options() {
        var metrics = new MicrometerMetricsOptions()
                .setEnabled(true)
                .setLabels(EnumSet.of(Label.EB_ADDRESS, Label.EB_SIDE, Label.EB_FAILURE));
        for (MetricsDomain domain : EnumSet.complementOf(EnumSet.of(MetricsDomain.EVENT_BUS))) {
            metrics.addDisabledMetricsCategory(domain);
        }
        return new VertxOptions()
                .setEventLoopPoolSize(2)
                .setWorkerPoolSize(WORKER_THREADS)
                .setMetricsOptions(metrics)
                .setFileSystemOptions(new FileSystemOptions()
                        .setClassPathResolvingEnabled(false)
                        .setFileCachingEnabled(false));
    }

    public static VertxBuilder builder(VertxOptions options, PrometheusMeterRegistry registry) {
        // Vert.x registers its gauges anew for each message, which Micrometer would warn about.
        Logs.METRICS.setLevel(Level.SEVERE);
        // A browser that hangs up in the middle of a video is no news, and would get a stack trace.
        Logs.CONNECTIONS.setFilter(entry -> !(entry.getThrown() instanceof IOException));
        // A failed build stops while other modules are still compiling, and their entries find the cache gone.
        Logs.CONSUMERS.setFilter(entry -> !String.valueOf(entry.getMessage()).contains("consumer is not registered"));
        return Vertx.builder().with(options).withMetrics(new MicrometerMetricsFactory(registry));
    }

    /** Starts on another thread, so that the caller can read its command line meanwhile. */
    static CompletableFuture<Platform> startingLocal() {
        return CompletableFuture.supplyAsync(Platform::local, task -> new Thread(task, "start").start());
    }

    public Future<String> deployWorker(VerticleBase verticle) {
        return vertx.deployVerticle(verticle, new DeploymentOptions().setThreadingModel(ThreadingModel.WORKER));
    }
}
