package dev.hearth.graal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.HostAccess;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.Value;

/**
 * Runs the host script on GraalJS. The event loop is here and not in the script, because promise jobs only run when
 * control comes back to Java.
 */
public final class GraalHost {
    /** The interpreter spends many Java frames on one of JavaScript, and compilers recurse deeply. */
    private static final long STACK_BYTES = 256L << 20;

    private GraalHost() {}

    /** Takes the boot script's path. With none, it only exercises the engine, for the class-data archive. */
    public static void main(String[] arguments) {
        var pipe = new ParentPipe(System.in, System.out);
        System.setOut(System.err);
        Runnable program = arguments.length == 0 ? GraalHost::warmUp : () -> serve(Path.of(arguments[0]), pipe);
        new Thread(null, program, "javascript", STACK_BYTES).start();
    }

    private static void serve(Path bootScript, ParentPipe pipe) {
        pipe.listen();
        try (Context context = newContext()) {
            Value boot =
                    context.eval(Source.newBuilder("js", bootScript.toFile()).build());
            Value loop = boot.execute(
                    pipe, new HostFiles(), new HostSystem(), bootScript.toFile().getParent());
            while (true) {
                loop.invokeMember("runDueTimer");
                String line = pipe.take(loop.invokeMember("millisUntilTimer").asInt());
                if (line != null) {
                    loop.invokeMember("receive", line);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void warmUp() {
        try (Context context = newContext();
                InputStream script = requireNonNull(GraalHost.class.getResourceAsStream("warm-up.js"))) {
            context.eval("js", new String(script.readAllBytes(), UTF_8)).execute(new HostFiles(), new HostSystem());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Context newContext() {
        return Context.newBuilder("js")
                .allowExperimentalOptions(true)
                .allowHostAccess(HostAccess.newBuilder(HostAccess.EXPLICIT)
                        .allowArrayAccess(true)
                        .allowBufferAccess(true)
                        .build())
                .option("engine.WarnInterpreterOnly", "false")
                .option("js.text-encoding", "true")
                .option("js.stack-trace-api", "true")
                .option("js.stack-trace-limit", "30")
                .option("js.unhandled-rejections", "warn")
                .build();
    }
}
