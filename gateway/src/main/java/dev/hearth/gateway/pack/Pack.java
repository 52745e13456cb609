package dev.hearth.gateway.pack;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.http.Fingerprint;
import dev.hearth.protocol.bytes.Bytes;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.util.List;

/** Wrapped modules end to end, under a name that is a hash of them. Making one copies nothing until it is sent. */
record Pack(String name, String header, List<Piece> pieces) {
    /** One module's wrapped text, as of one revision and one generation of packages. */
    record Piece(ModuleNode node, int revision, int generation, Bytes text, long fingerprint) {}

    static Pack of(String header, List<Piece> pieces) {
        ByteBuffer fingerprints = ByteBuffer.allocate(Long.BYTES * (pieces.size() + 1));
        fingerprints.putLong(Fingerprint.of(header.getBytes(UTF_8)));
        for (Piece piece : pieces) {
            fingerprints.putLong(piece.fingerprint());
        }
        return new Pack(Fingerprint.hex(Fingerprint.of(fingerprints.array())), header, pieces);
    }

    int size() {
        int size = header.length();
        for (Piece piece : pieces) {
            size += piece.text().length();
        }
        return size;
    }

    Buffer body(String trailer) {
        Buffer body = Buffer.buffer(size() + trailer.length()).appendString(header);
        for (Piece piece : pieces) {
            body.appendBytes(piece.text().array());
        }
        return body.appendString(trailer);
    }
}
