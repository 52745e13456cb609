package dev.hearth.launcher;

import dev.hearth.cache.store.EntryCodec;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.Frames;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.cache.StepKey;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServer;
import java.util.List;

/** Answers as a hub with one entry does, so that the training run loads the classes of a teammate's first start. */
final class TrainingHub {
    private TrainingHub() {}

    /** Gives its URL. */
    static String start(Vertx vertx) {
        var key = new StepKey("training", "", "", Digest.of(""), Digest.of(""), "");
        var entry = new CacheEntry(key, List.of(), "", Bytes.EMPTY, Bytes.EMPTY, 0, "training", 0);
        byte[] frames = Frames.withEndMark(Frames.encode(List.of(EntryCodec.encode(StoredEntry.of(entry, true)))));
        HttpServer server = vertx.createHttpServer()
                .requestHandler(request -> request.end()
                        .onSuccess(read -> request.response()
                                .setChunked(true)
                                .putHeader(HttpHeaders.CONTENT_TYPE, HubMessages.BATCH_TYPE)
                                .putHeader(HubMessages.ROLE_HEADER, HubMessages.Role.READ.label())
                                .end(Buffer.buffer(frames))))
                .listen(0, "127.0.0.1")
                .await();
        return "http://127.0.0.1:" + server.actualPort();
    }
}
