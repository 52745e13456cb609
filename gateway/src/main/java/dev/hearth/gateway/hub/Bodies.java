package dev.hearth.gateway.hub;

import dev.hearth.gateway.api.Problem;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;

/** Reads a request's body, and refuses one past a limit as soon as that is known. */
final class Bodies {
    private Bodies() {}

    static Future<Buffer> read(HttpServerRequest request, int maxBytes) {
        String declared = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (declared != null && Long.parseLong(declared) > maxBytes) {
            return Future.failedFuture(tooLarge(maxBytes));
        }
        if ("100-continue".equalsIgnoreCase(request.getHeader(HttpHeaders.EXPECT))) {
            request.response().writeContinue();
        }
        Promise<Buffer> whole = Promise.promise();
        Buffer body = Buffer.buffer();
        request.handler(chunk -> {
            if (body.length() + chunk.length() > maxBytes) {
                whole.tryFail(tooLarge(maxBytes));
            } else {
                body.appendBuffer(chunk);
            }
        });
        request.exceptionHandler(whole::tryFail)
                .endHandler(ended -> whole.tryComplete(body))
                .resume();
        return whole.future();
    }

    private static Problem tooLarge(int maxBytes) {
        return new Problem(413, "the body is larger than " + maxBytes + " bytes", "send less at once.");
    }
}
