package dev.hearth.transform.pipeline;

/**
 * Times steps that run together. Each moment is split evenly among those that are running, so their times add up to
 * what the wall clock showed, and a step isn't charged for the hundreds queued beside it.
 */
final class SharedClock {
    private long lastNanos;
    private long shareNanos;
    private int running;

    /** Gives the reading to pass to {@link #stop}. */
    long start(long nowNanos) {
        advance(nowNanos);
        running++;
        return shareNanos;
    }

    /** Gives the step's share, in microseconds. */
    long stop(long started, long nowNanos) {
        advance(nowNanos);
        running--;
        return (shareNanos - started) / 1000;
    }

    private void advance(long nowNanos) {
        shareNanos += running == 0 ? 0 : (nowNanos - lastNanos) / running;
        lastNanos = nowNanos;
    }
}
