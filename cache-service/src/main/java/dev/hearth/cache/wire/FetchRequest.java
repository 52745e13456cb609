package dev.hearth.cache.wire;

import dev.hearth.cache.store.EntryCodec;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Digest;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a laptop asks a hub for: these keys, and what recent sessions of a project used.
 *
 * @param held the first eight bytes of each key that the laptop has, and so need not be sent for the project
 */
public record FetchRequest(@Nullable Digest project, Set<Long> held, List<Digest> keys) {
    public static FetchRequest ofKeys(List<Digest> keys) {
        return new FetchRequest(null, Set.of(), keys);
    }

    public byte[] encode() {
        var out = new ByteWriter().flag(project != null);
        if (project != null) {
            EntryCodec.writeDigest(out, project);
        }
        ByteBuffer packed = ByteBuffer.allocate(held.size() * Long.BYTES);
        held.forEach(packed::putLong);
        return KeyLists.write(out.bytes(packed.array()), keys).toByteArray();
    }

    public static FetchRequest decode(byte[] bytes) {
        var in = new ByteReader(bytes);
        Digest project = in.flag() ? EntryCodec.readDigest(in) : null;
        ByteBuffer packed = ByteBuffer.wrap(in.bytes());
        Set<Long> held = new HashSet<>();
        for (int left = KeyLists.checkCount(packed.remaining() / Long.BYTES); left > 0; left--) {
            held.add(packed.getLong());
        }
        return new FetchRequest(project, held, KeyLists.read(in));
    }
}
