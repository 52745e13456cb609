package dev.hearth.cache.wire;

import dev.hearth.cache.store.EntryCodec;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.cache.HubMessages.Refusal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Lists of keys, as a laptop and a hub send them and as a hub stores them. */
public final class KeyLists {
    public static final int MAX_KEYS = 200_000;

    private KeyLists() {}

    public static byte[] encode(Collection<Digest> keys) {
        return write(new ByteWriter(), keys).toByteArray();
    }

    public static List<Digest> decode(byte[] bytes) {
        return read(new ByteReader(bytes));
    }

    static ByteWriter write(ByteWriter out, Collection<Digest> keys) {
        return out.list(keys, key -> EntryCodec.writeDigest(out, key));
    }

    /** A list is the last part of every message that has one. */
    static List<Digest> read(ByteReader in) {
        List<Digest> keys = new ArrayList<>();
        for (int left = checkCount(in.upTo(Integer.MAX_VALUE)); left > 0; left--) {
            keys.add(EntryCodec.readDigest(in));
        }
        if (!in.atEnd()) {
            throw new MalformedDataException("a list of keys has bytes left over");
        }
        return keys;
    }

    static int checkCount(int count) {
        if (count > MAX_KEYS) {
            throw Refusal.TOO_LARGE.because(
                    "a request names more than " + MAX_KEYS + " keys", "ask for fewer at once.");
        }
        return count;
    }
}
