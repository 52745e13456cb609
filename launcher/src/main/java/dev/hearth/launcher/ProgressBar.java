package dev.hearth.launcher;

import dev.hearth.protocol.diagnostic.Terminal;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** A line on standard error that is drawn over. Into a log, as in CI, it writes a plain line now and then. */
public final class ProgressBar {
    private static final int WIDTH = 30;
    private static final long LOG_EVERY_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final String title;
    private long loggedNanos = System.nanoTime();

    public ProgressBar(String title) {
        this.title = title;
    }

    /** The total grows as imports are found. */
    public void draw(long done, long total) {
        if (Terminal.isInteractive()) {
            System.err.print("\r" + line(done, total) + "\033[K");
        } else if (System.nanoTime() - loggedNanos > LOG_EVERY_NANOS) {
            loggedNanos = System.nanoTime();
            System.err.println(line(done, total));
        }
    }

    private String line(long done, long total) {
        int filled = (int) (WIDTH * done / Math.max(1, total));
        String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
        return String.format(Locale.ROOT, "%s [%s] %,d of %,d", title, bar, done, total);
    }

    public void erase() {
        if (Terminal.isInteractive()) {
            System.err.print("\r\033[K");
        }
    }
}
