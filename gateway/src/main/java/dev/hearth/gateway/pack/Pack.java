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
        long[] fingerprints = new long[pieces.size() + 1];
        fingerprints[0] = Fingerprint.of(header.getBytes(UTF_8));
        for (int i = 0; i < pieces.size(); i++) {
            fingerprints[i + 1] = pieces.get(i).fingerprint();
        }
        return new Pack(nameOf(fingerprints), header, pieces);
    }

    static String nameOf(long[] fingerprints) {
        ByteBuffer all = ByteBuffer.allocate(Long.BYTES * fingerprints.length);
        all.asLongBuffer().put(fingerprints);
        return Fingerprint.hex(Fingerprint.of(all.array()));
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
