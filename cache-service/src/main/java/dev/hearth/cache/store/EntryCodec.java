package dev.hearth.cache.store;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.cache.StepKey;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;

/** An entry's bytes, on disk and on the way to and from a hub: a checksum, the format's version, then the fields. */
public final class EntryCodec {
    private static final int VERSION = 1;
    private static final int CHECKSUM_BYTES = Integer.BYTES;
    private static final int DIGEST_BYTES = 32;
    private static final FileFact.Kind[] FACT_KINDS = {
        FileFact.Kind.CONTENT, FileFact.Kind.EXISTENCE, FileFact.Kind.LISTING
    };

    private EntryCodec() {}

    public static byte[] encode(StoredEntry stored) {
        CacheEntry entry = stored.entry();
        StepKey key = entry.key();
        var out = new ByteWriter();
        for (int i = 0; i < CHECKSUM_BYTES; i++) {
            out.number(0);
        }
        out.number(VERSION).flag(stored.shareable());
        writeDigest(out, stored.key());
        out.text(key.step()).text(key.versions()).text(key.path());
        writeDigest(out, key.input());
        writeDigest(out, key.options());
        out.text(key.reads())
                .list(
                        entry.facts(),
                        fact -> out.text(fact.path())
                                .number(List.of(FACT_KINDS).indexOf(fact.kind()))
                                .text(fact.state()))
                .text(entry.code())
                .bytes(entry.sourceMap().array())
                .bytes(entry.details().array())
                .number(entry.compileMicros())
                .text(entry.writer())
                .number(entry.createdAt());
        byte[] bytes = out.toByteArray();
        ByteBuffer.wrap(bytes).putInt(0, checksum(bytes, 0, bytes.length));
        return bytes;
    }

    /** @throws MalformedDataException if the bytes are damaged, or of another version */
    public static StoredEntry decode(byte[] bytes) {
        return decode(bytes, 0, bytes.length);
    }

    static StoredEntry decode(byte[] bytes, int start, int end) {
        if (end - start <= CHECKSUM_BYTES || ByteBuffer.wrap(bytes).getInt(start) != checksum(bytes, start, end)) {
            throw new MalformedDataException("an entry's checksum is wrong");
        }
        var in = new ByteReader(bytes, start + CHECKSUM_BYTES, end);
        if (in.number() != VERSION) {
            throw new MalformedDataException("an entry is in another version's format");
        }
        boolean shareable = in.flag();
        Digest digest = readDigest(in);
        var key = new StepKey(in.text(), in.text(), in.text(), readDigest(in), readDigest(in), in.text());
        var entry = new CacheEntry(
                key,
                in.list(() -> new FileFact(in.text(), in.oneOf(FACT_KINDS), in.text())),
                in.text(),
                Bytes.wrap(in.bytes()),
                Bytes.wrap(in.bytes()),
                in.number(),
                in.text(),
                in.number());
        if (!in.atEnd()) {
            throw new MalformedDataException("an entry has bytes left over");
        }
        return new StoredEntry(digest, entry, shareable);
    }

    /** For bytes from another machine, where a checksum doesn't show that the entry belongs under its key. */
    public static StoredEntry decodeForeign(byte[] bytes) {
        StoredEntry stored = decode(bytes);
        if (!stored.key().equals(stored.entry().key().digest())) {
            throw new MalformedDataException("an entry is filed under another's key");
        }
        return stored;
    }

    public static void writeDigest(ByteWriter out, Digest digest) {
        out.bytes(HexFormat.of().parseHex(digest.hex()));
    }

    public static Digest readDigest(ByteReader in) {
        byte[] bytes = in.bytes();
        if (bytes.length != DIGEST_BYTES) {
            throw new MalformedDataException("a digest of " + bytes.length + " bytes");
        }
        return new Digest(HexFormat.of().formatHex(bytes));
    }

    private static int checksum(byte[] bytes, int start, int end) {
        var crc = new CRC32();
        crc.update(bytes, start + CHECKSUM_BYTES, end - start - CHECKSUM_BYTES);
        return (int) crc.getValue();
    }
}
