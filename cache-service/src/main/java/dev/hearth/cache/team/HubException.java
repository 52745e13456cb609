package dev.hearth.cache.team;

import java.net.HttpURLConnection;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;

/** A request to the hub came to nothing. The message completes "the hub …". */
public final class HubException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String fix;
    private final int status;

    HubException(String problem, String fix) {
        this(0, problem, fix);
    }

    HubException(int status, String problem, String fix) {
        super(problem, null, false, false);
        this.status = status;
        this.fix = fix;
    }

    static HubException slow() {
        return new HubException("is too slow to answer", "check the network and the hub's load.");
    }

    static HubException from(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        if (cause instanceof HubException known) {
            return known;
        }
        return cause instanceof TimeoutException
                ? slow()
                : new HubException("could not be used (" + cause + ")", "report this as a bug in Hearth.");
    }

    boolean isForbidden() {
        return status == HttpURLConnection.HTTP_FORBIDDEN;
    }

    boolean isTooLarge() {
        return status == HttpURLConnection.HTTP_ENTITY_TOO_LARGE;
    }

    public boolean isNotFound() {
        return status == HttpURLConnection.HTTP_NOT_FOUND;
    }

    public String fix() {
        return fix;
    }
}
