package dev.hearth.transform.sass;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.transform.compilers.CompilerOptions;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import dev.hearth.transform.syntax.Nesting;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Sass and SCSS through embedded Dart Sass, which starts with the first miss and stops when left idle. */
public final class SassCompiler {
    public static final String VERSIONS = StepVersions.of("sass") + ", sass " + SassProcess.VERSION;

    /** Each sheet in flight takes an isolate, and so memory; two keep Sass busy while one waits for an import. */
    private static final int IN_FLIGHT =
            Math.max(2, Math.min(6, Runtime.getRuntime().availableProcessors() / 2));

    private static final long DEADLINE_MS = 60_000;
    private static final long IDLE_LIMIT_MS = 300_000;

    private final Context context;
    private final Terminal terminal;
    private final Queue<Compilation> waiting = new ArrayDeque<>();
    private final Map<Integer, Compilation> running = new HashMap<>();
    private @Nullable SassProcess process;
    private int lastId;
    private long timer = -1;
    private volatile boolean closed;

    public SassCompiler(Context context, Terminal terminal) {
        this.context = context;
        this.terminal = terminal;
    }

    public Future<StepOutput> compile(Source input, CompilerOptions options, Job job) {
        return job.cached(
                "sass", VERSIONS, input, Digest.ofParts(options.digest().hex(), input.language()), () -> {
                    Nesting.check(input, job);
                    var compilation = new Compilation(input, options.json(), job, terminal);
                    waiting.add(compilation);
                    advance();
                    return compilation.result();
                });
    }

    public void close() {
        closed = true;
        abandon("Hearth is stopping");
    }

    /** One timer serves as the deadline while sheets are in flight, and as the idle limit while none is. */
    private void advance() {
        while (running.size() < IN_FLIGHT && !waiting.isEmpty() && !closed) {
            start(waiting.remove());
        }
        context.owner().cancelTimer(timer);
        if (process != null) {
            timer = context.owner()
                    .setTimer(
                            running.isEmpty() ? IDLE_LIMIT_MS : DEADLINE_MS,
                            late -> abandon("Sass has not finished after " + DEADLINE_MS + " ms"));
        }
    }

    private void start(Compilation compilation) {
        try {
            if (process == null) {
                process = new SassProcess(context, new Dispatcher());
            }
            int id = ++lastId;
            running.put(id, compilation);
            compilation.result().onComplete(done -> {
                if (running.remove(id) != null) {
                    advance();
                }
            });
            process.send(id, compilation.request());
        } catch (IOException e) {
            compilation.fail(
                    "cannot start Dart Sass: " + e.getMessage(), "build or install Hearth again on this machine.");
        }
    }

    private void abandon(String problem) {
        if (process != null) {
            process.stop();
            process = null;
        }
        List<Compilation> lost = List.copyOf(running.values());
        running.clear();
        lost.forEach(compilation ->
                compilation.fail(problem, "reload the page. If it comes back, look for an endless loop."));
        advance();
    }

    private final class Dispatcher implements SassProcess.Listener {
        @Override
        public void receive(int id, Proto message) {
            Compilation compilation = running.get(id);
            SassProcess asker = process;
            if (compilation != null && asker != null) {
                compilation.receive(message, reply -> asker.send(id, reply));
            }
        }

        @Override
        public void ended(SassProcess gone) {
            if (!closed) {
                context.runOnContext(unused -> {
                    if (gone.equals(process)) {
                        abandon("Dart Sass ended unexpectedly");
                    }
                });
            }
        }
    }
}
