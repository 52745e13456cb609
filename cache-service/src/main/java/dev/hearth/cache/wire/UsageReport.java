package dev.hearth.cache.wire;

import dev.hearth.cache.store.EntryCodec;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Digest;
import java.util.List;

/**
 * The keys that a session has used since it last reported, in the order of their first use.
 *
 * @param sessionKeys how many it has used in all
 */
public record UsageReport(Digest project, int sessionKeys, List<Digest> keys) {
    public byte[] encode() {
        var out = new ByteWriter();
        EntryCodec.writeDigest(out, project);
        return KeyLists.write(out.number(sessionKeys), keys).toByteArray();
    }

    public static UsageReport decode(byte[] bytes) {
        var in = new ByteReader(bytes);
        return new UsageReport(EntryCodec.readDigest(in), in.upTo(Integer.MAX_VALUE), KeyLists.read(in));
    }
}
