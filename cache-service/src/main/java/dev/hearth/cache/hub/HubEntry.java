package dev.hearth.cache.hub;

import static java.util.Objects.requireNonNull;

import com.hazelcast.nio.serialization.compact.CompactReader;
import com.hazelcast.nio.serialization.compact.CompactSerializer;
import com.hazelcast.nio.serialization.compact.CompactWriter;
import dev.hearth.cache.store.EntryCodec;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.cache.CacheEntry;

/** A value of the map: an encoded entry, beside the fields that queries read without decoding it. */
record HubEntry(String path, String step, String writer, long createdAt, long compileMicros, Bytes encoded) {
    static final String PATH = "path";
    static final String STEP = "step";
    static final String WRITER = "writer";
    static final String CREATED_AT = "createdAt";
    static final String SIZE = "size";

    static HubEntry of(StoredEntry stored) {
        CacheEntry entry = stored.entry();
        return new HubEntry(
                entry.key().path(),
                entry.key().step(),
                entry.writer(),
                entry.createdAt(),
                entry.compileMicros(),
                Bytes.wrap(EntryCodec.encode(stored)));
    }

    StoredEntry decode() {
        return EntryCodec.decode(encoded.array());
    }

    /** Hazelcast's compact form, in which a query can read one field alone. */
    static final class Serializer implements CompactSerializer<HubEntry> {
        @Override
        public HubEntry read(CompactReader in) {
            return new HubEntry(
                    requireNonNull(in.readString(PATH)),
                    requireNonNull(in.readString(STEP)),
                    requireNonNull(in.readString(WRITER)),
                    in.readInt64(CREATED_AT),
                    in.readInt64("compileMicros"),
                    Bytes.wrap(requireNonNull(in.readArrayOfInt8("encoded"))));
        }

        @Override
        public void write(CompactWriter out, HubEntry entry) {
            out.writeString(PATH, entry.path());
            out.writeString(STEP, entry.step());
            out.writeString(WRITER, entry.writer());
            out.writeInt64(CREATED_AT, entry.createdAt());
            out.writeInt64("compileMicros", entry.compileMicros());
            out.writeInt64(SIZE, entry.encoded().length());
            out.writeArrayOfInt8("encoded", entry.encoded().array());
        }

        @Override
        public String getTypeName() {
            return "hearth.entry.v1";
        }

        @Override
        public Class<HubEntry> getCompactClass() {
            return HubEntry.class;
        }
    }
}
