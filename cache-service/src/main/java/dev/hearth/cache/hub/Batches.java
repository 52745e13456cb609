package dev.hearth.cache.hub;

import dev.hearth.cache.CacheMeters;
import dev.hearth.cache.store.EntryCodec;
import dev.hearth.cache.store.SegmentLog;
import dev.hearth.cache.store.StoredEntry;
import dev.hearth.cache.wire.FetchRequest;
import dev.hearth.cache.wire.Frames;
import dev.hearth.cache.wire.KeyLists;
import dev.hearth.cache.wire.UsageReport;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.cache.CacheMessages.Tier;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.cache.HubMessages.Keys;
import dev.hearth.protocol.cache.HubMessages.Refusal;
import dev.hearth.protocol.cache.HubMessages.Upload;
import dev.hearth.protocol.cache.StepKey;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The hub's side of a laptop's batch requests. */
final class Batches {
    private static final int MAX_PATH_LENGTH = 4096;
    private static final long MAX_INFLATED_BYTES = 2L * HubMessages.MAX_BATCH_BYTES;

    private final TeamEntries entries;
    private final ProjectKeys projects;
    private final CacheMeters meters;

    Batches(TeamEntries entries, ProjectKeys projects, CacheMeters meters) {
        this.entries = entries;
        this.projects = projects;
        this.meters = meters;
    }

    Keys plan(Bytes body) {
        FetchRequest request = parse(() -> FetchRequest.decode(body.array()));
        Stream<Digest> recent = request.project() == null ? Stream.of() : projects.recent(request.project()).stream();
        Stream<Digest> unheld = recent.filter(key -> !request.held().contains(SegmentLog.shortKey(key)));
        return new Keys(
                Stream.concat(request.keys().stream(), unheld).distinct().toList());
    }

    Bytes read(Keys request) {
        List<HubEntry> found = entries.read(request.keys());
        long savedMicros = found.stream().mapToLong(HubEntry::compileMicros).sum();
        meters.count(Tier.TEAM, found.size(), request.keys().size() - found.size(), savedMicros);
        return Bytes.wrap(Frames.encode(
                found.stream().map(entry -> entry.encoded().array()).toList()));
    }

    /** All of a batch is checked before any of it is kept. */
    Nothing write(Upload upload) {
        entries.write(upload.writer(), parse(() -> decodeAll(upload.batch())));
        return Nothing.NOTHING;
    }

    Bytes report(Bytes body) {
        UsageReport report = parse(() -> UsageReport.decode(body.array()));
        projects.note(report);
        return Bytes.wrap(KeyLists.encode(entries.lacking(report.keys())));
    }

    private static List<StoredEntry> decodeAll(Bytes batch) throws IOException {
        var in = new ByteArrayInputStream(batch.array());
        List<StoredEntry> decoded = new ArrayList<>();
        long bytes = 0;
        for (var frame = Frames.read(in); frame.isPresent(); frame = Frames.read(in)) {
            for (byte[] encoded : frame.get()) {
                bytes += encoded.length;
                if (bytes > MAX_INFLATED_BYTES || encoded.length > Frames.MAX_ENTRY_BYTES) {
                    throw Refusal.TOO_LARGE.because(
                            "a batch may inflate to " + (MAX_INFLATED_BYTES >> 20) + " MB, and an entry to "
                                    + (Frames.MAX_ENTRY_BYTES >> 20) + " MB",
                            "send smaller batches.");
                }
                StoredEntry stored = EntryCodec.decodeForeign(encoded);
                StepKey key = stored.entry().key();
                if (key.path().length() + key.step().length() > MAX_PATH_LENGTH) {
                    throw new MalformedDataException("an entry's path is longer than any real one");
                }
                decoded.add(stored);
            }
        }
        return decoded;
    }

    private interface Parser<T> {
        T parse() throws IOException;
    }

    private static <T> T parse(Parser<T> parser) {
        try {
            return parser.parse();
        } catch (MalformedDataException | IOException e) {
            throw Refusal.MALFORMED.because(
                    "cannot read the batch: " + e.getMessage(), "run the same version of Hearth as the hub does.");
        }
    }
}
