package dev.hearth.engines.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * esbuild as one long-lived process, started on first need and again after a crash. Options are its command-line flags.
 * Any thread may call it; results and plugin callbacks arrive on the caller's context. Faults in the input fail the
 * future with an {@link EsbuildException}.
 */
public final class Esbuild implements AutoCloseable {
    public static final String VERSION = "0.28.2";

    private static final int ATTEMPTS = 3;
    private static final long IDLE_CHECK_MS = 500;
    /** About how many small files swell the process as much as one build does. */
    private static final int BUILD_WEIGHT = 100;

    private final Vertx vertx;
    private final Map<Integer, PluginCalls> builds = new ConcurrentHashMap<>();
    private final AtomicInteger buildKeys = new AtomicInteger();
    private @Nullable EsbuildProcess process;
    private int workDone;
    private boolean closed;

    /** The map is JSON, or empty if none was asked for. */
    public record Transformed(String code, String sourceMap) {}

    /** Nothing is written to disk. The metafile is JSON, or empty if none was asked for. */
    public record Built(List<OutputFile> files, String metafile, List<EsbuildMessage> warnings) {}

    public record OutputFile(Path path, Bytes contents) {}

    /** An entry point; an empty output name lets esbuild choose one. */
    public record Entry(String outputName, String path) {}

    public Esbuild(Vertx vertx) {
        this.vertx = vertx;
    }

    public Future<Transformed> transform(String source, List<String> flags) {
        Map<String, Object> request = Map.of(
                "command", "transform", "flags", quiet(flags), "inputFS", false, "input", source.getBytes(UTF_8));
        return send(request, 1, ATTEMPTS)
                .map(reply -> new Transformed(reply.getString("code"), reply.getString("map")));
    }

    public Future<Built> build(Path workingFolder, List<Entry> entries, List<String> flags, BuildPlugin plugin) {
        int key = buildKeys.incrementAndGet();
        var calls = new PluginCalls(plugin, vertx.getOrCreateContext());
        builds.put(key, calls);
        Map<String, Object> request = new HashMap<>();
        request.put("command", "build");
        request.put("key", key);
        request.put(
                "entries",
                entries.stream()
                        .map(entry -> List.of(entry.outputName(), entry.path()))
                        .toList());
        request.put("flags", quiet(flags));
        request.put("write", false);
        request.put("stdinContents", Packet.NONE);
        request.put("stdinResolveDir", Packet.NONE);
        request.put("absWorkingDir", workingFolder.toString());
        request.put("nodePaths", List.of());
        request.put("context", false);
        request.put("plugins", List.of(calls.registration()));
        return send(request, BUILD_WEIGHT, ATTEMPTS)
                .recover(failure -> Future.failedFuture(calls.failure().orElse(failure)))
                .map(Esbuild::built)
                .onComplete(done -> builds.remove(key));
    }

    /** Starts the process and has it parse its own runtime, so that the next real request pays for neither. */
    public Future<Transformed> warmUp() {
        return transform("export default <a />", List.of("--loader=tsx", "--format=esm"));
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (process != null) {
            process.stop();
            try {
                process.awaitExit();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static List<String> quiet(List<String> flags) {
        List<String> all = new ArrayList<>(flags);
        all.add("--log-level=silent");
        return all;
    }

    private static Built built(JsonObject reply) {
        List<OutputFile> files = new ArrayList<>();
        JsonArray outputs = reply.getJsonArray("outputFiles");
        for (int i = 0; i < outputs.size(); i++) {
            JsonObject output = outputs.getJsonObject(i);
            files.add(new OutputFile(Path.of(output.getString("path")), Bytes.wrap(output.getBinary("contents"))));
        }
        Object metafile = reply.getMap().getOrDefault("metafile", "");
        return new Built(
                files,
                metafile instanceof byte[] bytes ? new String(bytes, UTF_8) : metafile.toString(),
                EsbuildMessage.listOf(reply.getJsonArray("warnings")));
    }

    private Future<JsonObject> send(Map<String, Object> request, int weight, int attemptsLeft) {
        Promise<Map<String, Object>> reply = ((ContextInternal) vertx.getOrCreateContext()).promise();
        try {
            processFor(weight).send(request, reply);
        } catch (IOException e) {
            return Future.failedFuture(new DiagnosticException(
                    EsbuildProcess.binary().toString(),
                    "cannot start esbuild: " + e.getMessage(),
                    "build or install Hearth again on this machine."));
        }
        return reply.future()
                .compose(
                        body -> checked(new JsonObject(body)),
                        failure -> failure instanceof EsbuildProcess.Ended && attemptsLeft > 1
                                ? send(request, weight, attemptsLeft - 1)
                                : Future.failedFuture(failure));
    }

    private static Future<JsonObject> checked(JsonObject reply) {
        if (reply.containsKey("error")) {
            var refusal = new EsbuildMessage(reply.getString("error"), Place.of(""), "", 0, "");
            return Future.failedFuture(new EsbuildException(List.of(refusal)));
        }
        List<EsbuildMessage> errors = EsbuildMessage.listOf(reply.getJsonArray("errors"));
        return errors.isEmpty() ? Future.succeededFuture(reply) : Future.failedFuture(new EsbuildException(errors));
    }

    private synchronized EsbuildProcess processFor(int weight) throws IOException {
        if (closed) {
            throw new IOException("Hearth is stopping");
        }
        if (process == null || process.hasEnded()) {
            process = new EsbuildProcess(this::callBack);
            workDone = 0;
        }
        if (workDone < BUILD_WEIGHT && workDone + weight >= BUILD_WEIGHT) {
            replaceOnceIdle(process, -1);
        }
        workDone += weight;
        return process;
    }

    /** Go keeps its heap after heavy work. A new process is ready in milliseconds and takes a tenth of the memory. */
    private synchronized void replaceOnceIdle(EsbuildProcess swollen, int requestsAtLastCheck) {
        int requests = swollen.requestCount();
        if (closed || swollen.hasEnded()) {
            return;
        }
        if (swollen.isIdle() && requests == requestsAtLastCheck) {
            swollen.stop();
            warmUp();
        } else {
            vertx.setTimer(IDLE_CHECK_MS, timer -> replaceOnceIdle(swollen, requests));
        }
    }

    private Future<Map<String, Object>> callBack(Map<String, Object> request) {
        PluginCalls calls = request.get("key") instanceof Integer key ? builds.get(key) : null;
        return calls == null ? Future.succeededFuture(Map.of()) : calls.answer(new JsonObject(request));
    }
}
