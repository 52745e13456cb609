package dev.hearth.engines;

import java.util.concurrent.RejectedExecutionException;

/** How the thread that reads a child process passes what it has read to a Vert.x context. */
public final class Handover {
    private Handover() {}

    /** A child may still speak, or end, after Vert.x has closed and its contexts take no more work. */
    public static void unlessStopped(Runnable handover) {
        try {
            handover.run();
        } catch (RejectedExecutionException stopped) {
            // Whoever waited for this has gone with the context.
        }
    }
}
