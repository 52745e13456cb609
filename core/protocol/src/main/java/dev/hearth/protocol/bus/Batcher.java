package dev.hearth.protocol.bus;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Gathers the single questions asked during one turn of a verticle into one message. While an earlier message is
 * unanswered, it gathers for a moment longer: a service that is busy would only be sent many small ones. Only that
 * verticle's context may call it.
 */
public final class Batcher<Q, R> {
    private static final long LINGER_MS = 15;

    private final Context context;
    private final Function<List<Q>, Future<List<R>>> send;
    private List<Q> questions = new ArrayList<>();
    private List<Promise<R>> waiting = new ArrayList<>();
    private int unanswered;
    private long timer = -1;

    /** {@code send} answers with one reply for each question, in their order. */
    public Batcher(Context context, Function<List<Q>, Future<List<R>>> send) {
        this.context = context;
        this.send = send;
    }

    public Future<R> ask(Q question) {
        if (questions.isEmpty() && unanswered == 0) {
            context.runOnContext(unused -> flush());
        } else if (questions.isEmpty()) {
            // The earlier answer may itself wait for this question.
            timer = context.owner().setTimer(LINGER_MS, fired -> context.runOnContext(unused -> flush()));
        }
        Promise<R> reply = Promise.promise();
        questions.add(question);
        waiting.add(reply);
        return reply.future();
    }

    private void flush() {
        if (questions.isEmpty()) {
            return;
        }
        context.owner().cancelTimer(timer);
        unanswered++;
        List<Q> batch = questions;
        List<Promise<R>> promises = waiting;
        questions = new ArrayList<>();
        waiting = new ArrayList<>();
        Future.succeededFuture(batch).compose(send).onComplete(replies -> {
            if (--unanswered == 0 && !questions.isEmpty()) {
                context.runOnContext(unused -> flush());
            }
            for (int i = 0; i < promises.size(); i++) {
                if (replies.succeeded()) {
                    promises.get(i).complete(replies.result().get(i));
                } else {
                    promises.get(i).fail(replies.cause());
                }
            }
        });
    }
}
