package dev.hearth.engines.script;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The Node script that started Hearth with Reboost's {@code start()}, as the config's engine. Its plugins are functions
 * in that process, so the host script runs there, and speaks over this JVM's standard input and output. There is one
 * such process, and it cannot be started again.
 */
public final class Caller implements Lines {
    private static volatile @Nullable Caller attached;

    private final PrintStream out;
    private final AtomicBoolean taken = new AtomicBoolean();
    private final CountDownLatch gone = new CountDownLatch(1);
    private volatile boolean dismissed;

    private Caller(PrintStream out) {
        this.out = out;
    }

    /** From now on, whatever Hearth prints goes to standard error. */
    public static Caller attach() {
        var caller = new Caller(new PrintStream(System.out, false, UTF_8));
        System.setOut(System.err);
        attached = caller;
        return caller;
    }

    public static boolean isAttached() {
        return attached != null;
    }

    static Optional<Lines> take() {
        Caller caller = attached;
        if (caller != null && caller.taken.getAndSet(true)) {
            throw new DiagnosticException(
                    caller.name(), "Hearth cannot run the script again while it is running", "start it again.");
        }
        return Optional.ofNullable(caller);
    }

    /** Whether its config is in use, which that of a script with a wrong option never is. */
    public boolean isServed() {
        return taken.get() && !dismissed;
    }

    /** Returns when the script has called {@code stop()}, or has ended in any way. */
    public void awaitEnd() throws InterruptedException {
        gone.await();
    }

    @Override
    public String name() {
        return "start()";
    }

    @Override
    public void listen(Consumer<String> messages, Consumer<String> output, Consumer<Integer> ended) {
        var reader = new Thread(
                () -> {
                    readAll(messages);
                    ended.accept(0);
                    gone.countDown();
                },
                "caller-reader");
        reader.setDaemon(true);
        reader.start();
    }

    /** The script reads on a thread of its own, so this never waits for long. */
    @Override
    public void send(String line) {
        if (!dismissed) {
            out.println(line);
            out.flush();
        }
    }

    @Override
    public void kill() {
        dismissed = true;
    }

    private void readAll(Consumer<String> messages) {
        try (var in = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                messages.accept(line);
            }
        } catch (IOException broken) {
            kill();
        }
    }
}
