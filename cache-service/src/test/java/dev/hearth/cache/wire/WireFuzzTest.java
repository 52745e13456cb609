package dev.hearth.cache.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.cache.Entries;
import dev.hearth.cache.store.EntryCodec;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Whatever bytes a parser is given, it reads them or refuses them. {@code -Dfuzz.rounds} makes the run longer. */
@Timeout(600)
class WireFuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 20_000);

    private final Random random = new Random(Long.getLong("seed", 3));
    private final List<StoredEntry> entries = Entries.many("src/caf\u00e9", 3, 40);
    private final List<Digest> keys = Entries.keys(entries);

    private interface Parser {
        void parse(byte[] bytes) throws IOException;
    }

    @Test
    void readsBackWhatWasWritten() throws IOException {
        List<StoredEntry> many = Entries.many("f", 5000, 500);
        var in = new ByteArrayInputStream(Frames.withEndMark(
                Frames.encode(many.stream().map(EntryCodec::encode).toList())));
        List<StoredEntry> read = new ArrayList<>();
        for (var frame = Frames.read(in); frame.isPresent(); frame = Frames.read(in)) {
            frame.get().forEach(bytes -> read.add(EntryCodec.decodeForeign(bytes)));
        }
        assertThat(read).isEqualTo(many);
        var request = new FetchRequest(keys.get(0), Set.of(-1L, 7L), keys);
        assertThat(FetchRequest.decode(request.encode())).isEqualTo(request);
        var report = new UsageReport(keys.get(0), 9, keys);
        assertThat(UsageReport.decode(report.encode())).isEqualTo(report);
    }

    @Test
    void refusesAnEntryUnderAnothersKey() {
        byte[] forged =
                EntryCodec.encode(new StoredEntry(keys.get(1), entries.get(0).entry(), true));
        assertThatThrownBy(() -> EntryCodec.decodeForeign(forged)).isInstanceOf(MalformedDataException.class);
    }

    @Test
    void refusesAFrameThatInflatesPastItsWord() throws IOException {
        byte[] bomb = frame(new byte[8 << 20]);
        ByteBuffer.wrap(bomb).putInt(4, 100);
        assertThatThrownBy(() -> Frames.read(new ByteArrayInputStream(bomb)))
                .hasMessageContaining("as long as it says");
        ByteBuffer.wrap(bomb).putInt(4, 1 << 30);
        assertThatThrownBy(() -> Frames.read(new ByteArrayInputStream(bomb))).hasMessageContaining("more than 28 MB");
    }

    @Test
    void entriesWithAMendedChecksum() throws IOException {
        fuzz(EntryCodec.encode(entries.get(0)), bytes -> {
            if (bytes.length > Integer.BYTES) {
                var crc = new CRC32();
                crc.update(bytes, Integer.BYTES, bytes.length - Integer.BYTES);
                ByteBuffer.wrap(bytes).putInt((int) crc.getValue());
            }
            EntryCodec.decodeForeign(bytes);
        });
    }

    @Test
    void frames() throws IOException {
        List<byte[]> encoded = entries.stream().map(EntryCodec::encode).toList();
        fuzz(Frames.encode(encoded), bytes -> Frames.read(new ByteArrayInputStream(bytes)));
        var list = new ByteWriter();
        fuzz(
                list.list(encoded, list::bytes).toByteArray(),
                bytes -> Frames.read(new ByteArrayInputStream(frame(bytes))));
    }

    @Test
    void requests() throws IOException {
        fuzz(new FetchRequest(keys.get(0), Set.of(1L, 2L), keys).encode(), FetchRequest::decode);
        fuzz(new UsageReport(keys.get(0), 3, keys).encode(), UsageReport::decode);
        fuzz(KeyLists.encode(keys), KeyLists::decode);
    }

    private static byte[] frame(byte[] plain) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var out = new DeflaterOutputStream(packed)) {
            out.write(plain);
        }
        return ByteBuffer.allocate(8 + packed.size())
                .putInt(packed.size())
                .putInt(plain.length)
                .put(packed.toByteArray())
                .array();
    }

    private void fuzz(byte[] valid, Parser parser) throws IOException {
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            byte[] bytes =
                    Arrays.copyOf(valid, random.nextInt(4) == 0 ? 1 + random.nextInt(valid.length + 8) : valid.length);
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(12, bytes.length));
                Arrays.fill(bytes, at, Math.min(bytes.length, at + 1 + random.nextInt(5)), (byte) random.nextInt());
            }
            try {
                parser.parse(bytes);
            } catch (MalformedDataException | DiagnosticException expected) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(ROUNDS / 10);
    }
}
