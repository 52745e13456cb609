package dev.hearth.engines.script;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;

/** Starts the processes that run the host script, on Node or on GraalJS. */
public final class Engines {
    private static final String DEADLINE_VARIABLE = "HEARTH_ENGINE_DEADLINE_MS";
    private static final long NODE_DEADLINE_MS = 30_000;
    private static final long GRAAL_DEADLINE_MS = 120_000;

    private static final Map<Invocation, Spawned> EARLY = Collections.synchronizedMap(new IdentityHashMap<>());

    private final Vertx vertx;
    private final Invocation invocation;
    private final Map<String, String> environment;
    private final Terminal terminal;
    private final Esbuild esbuild;

    private record Spawned(LineProcess process, long deadline) {}

    /** The environment is the whole of the children's, and its PATH is searched for Node. */
    public Engines(
            Vertx vertx, Invocation invocation, Map<String, String> environment, Esbuild esbuild, Terminal terminal) {
        this.vertx = vertx;
        this.invocation = invocation;
        this.environment = environment;
        this.esbuild = esbuild;
        this.terminal = terminal;
    }

    /**
     * Starts a process. The script may call the services by name, and they run on the caller's context.
     *
     * @throws DiagnosticException if it cannot be started
     */
    public Engine start(Map<String, Engine.Service> services) {
        Spawned spawned = spawn(invocation, environment);
        return join(spawned.process, services, spawned.deadline);
    }

    /** Lets the config's engine boot beside the JVM. The next {@link #startForConfig} for the same command takes it. */
    public static void startEarly(Invocation invocation, Map<String, String> environment) {
        try {
            Spawned spawned = spawn(invocation, environment);
            spawned.process.send("{\"call\":\"config/evaluate.prepare\"}");
            EARLY.put(invocation, spawned);
        } catch (DiagnosticException failure) {
            // The config's load fails in the same way, and reports it.
        }
    }

    private static Spawned spawn(Invocation invocation, Map<String, String> environment) {
        Optional<Path> node =
                invocation.engine() == EngineChoice.GRAAL ? Optional.empty() : EngineCommand.findNode(environment);
        if (node.isEmpty() && invocation.engine() == EngineChoice.NODE) {
            throw new DiagnosticException(
                    "--engine node", "Node is not on the PATH", "install Node, or leave the option out.");
        }
        long deadline = deadline(environment, node.isPresent());
        Map<String, String> variables = new HashMap<>(environment);
        variables.put(DEADLINE_VARIABLE, Long.toString(deadline));
        variables.put("HEARTH_OWN_CACHE", invocation.cacheDir().toString());
        variables.putIfAbsent("NODE_ENV", invocation.building() ? "production" : "development");
        EngineCommand command = node.map(EngineCommand::node).orElseGet(EngineCommand::graal);
        try {
            return new Spawned(new LineProcess(command, invocation.folder(), variables), deadline);
        } catch (IOException e) {
            throw new DiagnosticException(
                    command.name(), "cannot start: " + e.getMessage(), "choose the other engine with --engine.");
        }
    }

    /** As {@link #start}, unless the config's script is running already, as Hearth's {@link Caller}. */
    public Engine startForConfig(Map<String, Engine.Service> services) {
        Spawned early = EARLY.isEmpty() ? null : EARLY.remove(invocation);
        if (early != null) {
            return join(early.process, services, early.deadline);
        }
        return Caller.take()
                .map(caller -> join(caller, services, deadline(environment, true)))
                .orElseGet(() -> start(services));
    }

    private Engine join(Lines lines, Map<String, Engine.Service> services, long deadline) {
        Map<String, Engine.Service> all =
                new HashMap<>(new CommonServices(esbuild, terminal, invocation.folder()).byName());
        all.putAll(services);
        return new Engine(vertx, lines, all, invocation.folder(), deadline, terminal);
    }

    private static long deadline(Map<String, String> environment, boolean onNode) {
        String chosen = environment.getOrDefault(DEADLINE_VARIABLE, "");
        if (chosen.matches("[1-9]\\d{2,9}")) {
            return Long.parseLong(chosen);
        }
        return onNode ? NODE_DEADLINE_MS : GRAAL_DEADLINE_MS;
    }
}
