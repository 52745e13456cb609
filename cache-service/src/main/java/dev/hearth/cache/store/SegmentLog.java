package dev.hearth.cache.store;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.cache.store.Segment.Slot;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Entries in a folder of append-only files, with their index in memory. Each process writes files of its own, so
 * several can share the folder with no lock; each sees what the others had written when it opened. Past the size bound
 * the oldest files go, and an entry that is still being read is copied forward before its file's turn comes. One thread
 * at a time may use it.
 */
public final class SegmentLog implements AutoCloseable {
    private static final int MAX_SEGMENTS = 128;
    private static final int SEGMENTS_PER_BOUND = 16;

    /** Entries this close together are fetched in one read. */
    private static final int MAX_GAP_BYTES = 16 << 10;

    private static final int MAX_READ_BYTES = 256 << 10;
    private static final int SCAN_BATCH = 256;
    private static final byte[] REMOVED = new byte[0];
    private static final Comparator<Slot> BY_PLACE = (a, b) -> a.segment() == b.segment()
            ? Long.compare(a.offset(), b.offset())
            : a.segment().file().compareTo(b.segment().file());

    private final File folder;
    private final long maxBytes;
    private final Map<Long, Slot> index = new HashMap<>();

    /** Oldest first. */
    private final List<Segment> segments = new ArrayList<>();

    private final Set<Segment> ageing = new HashSet<>();
    private @Nullable Segment writable;
    private long lastWrittenAt;

    /** Reads the index. A file that can't be read is passed over. */
    public SegmentLog(Path folder, long maxBytes) {
        this.folder = folder.toFile();
        this.maxBytes = maxBytes;
        for (File file : listSegmentFiles()) {
            var segment = new Segment(file);
            segments.add(segment);
            try {
                segment.readIndex(this::enter);
            } catch (IOException unreadable) {
                ageing.add(segment);
            }
        }
        index.values().removeIf(slot -> slot.length() == 0);
        markAgeing();
    }

    public int size() {
        return index.size();
    }

    public long bytes() {
        return index.values().stream().mapToLong(Slot::length).sum();
    }

    /** With what has been replaced or removed, and still takes room. */
    long fileBytes() {
        return segments.stream().mapToLong(Segment::size).sum();
    }

    /** What the index knows a key by. */
    public static long shortKey(Digest key) {
        return Segment.shortKey(key);
    }

    public Set<Long> shortKeys(int most) {
        return index.keySet().stream().limit(most).collect(Collectors.toSet());
    }

    public boolean contains(Digest key) {
        return index.containsKey(Segment.shortKey(key));
    }

    /** Whether the entry should be written again, if it is to outlast its file. */
    public boolean isAgeing(Digest key) {
        Slot slot = ageing.isEmpty() ? null : index.get(Segment.shortKey(key));
        return slot != null && ageing.contains(slot.segment());
    }

    /** Those that are present and whole, in no special order. */
    public List<StoredEntry> read(Collection<Digest> keys) {
        List<Slot> slots = new ArrayList<>(keys.size());
        for (Digest key : keys) {
            Slot slot = index.get(Segment.shortKey(key));
            if (slot != null) {
                slots.add(slot);
            }
        }
        slots.sort(BY_PLACE);
        List<StoredEntry> found = new ArrayList<>(slots.size());
        readSorted(slots, (stored, size) -> found.add(stored));
        return found;
    }

    /** Gives every entry with its size in bytes, oldest first, holding only a few in memory at a time. */
    public void scan(BiConsumer<StoredEntry, Integer> visitor) {
        List<Slot> slots = new ArrayList<>(index.values());
        slots.sort(BY_PLACE);
        for (int start = 0; start < slots.size(); start += SCAN_BATCH) {
            readSorted(slots.subList(start, Math.min(slots.size(), start + SCAN_BATCH)), visitor);
        }
    }

    /** Once this returns, the entries outlive the process. */
    public void write(Map<Digest, byte[]> encoded) throws IOException {
        if (encoded.isEmpty()) {
            return;
        }
        Segment segment = writableSegment();
        lastWrittenAt = Math.max(lastWrittenAt + 1, System.currentTimeMillis());
        try {
            for (Slot slot : segment.append(encoded, lastWrittenAt)) {
                index.compute(slot.shortKey(), (key, old) -> slot.length() == 0 ? null : slot);
            }
        } catch (IOException e) {
            // Nothing behind a torn block would ever be read.
            writable = null;
            if (segment.size() == 0) {
                delete(segment);
            }
            throw e;
        }
    }

    public void removeIf(Predicate<StoredEntry> condition) throws IOException {
        Map<Digest, byte[]> removals = new HashMap<>();
        scan((stored, size) -> {
            if (condition.test(stored)) {
                removals.put(stored.key(), REMOVED);
            }
        });
        write(removals);
    }

    public void clear() throws IOException {
        close();
        segments.clear();
        ageing.clear();
        index.clear();
        for (File file : listSegmentFiles()) {
            Files.deleteIfExists(file.toPath());
        }
    }

    @Override
    public void close() throws IOException {
        writable = null;
        for (Segment segment : segments) {
            segment.close();
        }
    }

    private void enter(Slot slot) {
        Slot known = index.put(slot.shortKey(), slot);
        if (known != null && known.writtenAt() > slot.writtenAt()) {
            index.put(slot.shortKey(), known);
        }
        lastWrittenAt = Math.max(lastWrittenAt, slot.writtenAt());
    }

    private void readSorted(List<Slot> slots, BiConsumer<StoredEntry, Integer> visitor) {
        int start = 0;
        for (int end = 1; end <= slots.size(); end++) {
            if (end == slots.size() || !joins(slots.get(start), slots.get(end - 1), slots.get(end))) {
                readRun(slots.subList(start, end), visitor);
                start = end;
            }
        }
    }

    private static boolean joins(Slot first, Slot last, Slot next) {
        return next.segment() == first.segment()
                && next.offset() - last.offset() - last.length() <= MAX_GAP_BYTES
                && next.offset() + next.length() - first.offset() <= MAX_READ_BYTES;
    }

    private void readRun(List<Slot> run, BiConsumer<StoredEntry, Integer> visitor) {
        Slot first = run.get(0);
        Slot last = run.get(run.size() - 1);
        byte[] bytes;
        try {
            bytes = first.segment().read(first.offset(), (int) (last.offset() + last.length() - first.offset()));
        } catch (IOException unreadable) {
            run.forEach(slot -> index.remove(slot.shortKey()));
            return;
        }
        for (Slot slot : run) {
            int start = (int) (slot.offset() - first.offset());
            try {
                visitor.accept(EntryCodec.decode(bytes, start, start + slot.length()), slot.length());
            } catch (MalformedDataException damaged) {
                index.remove(slot.shortKey());
            }
        }
    }

    private Segment writableSegment() throws IOException {
        // The length differs if the file was deleted or cut behind our back.
        if (writable != null
                && writable.size() < maxBytes / SEGMENTS_PER_BOUND
                && writable.file().length() == writable.size()) {
            return writable;
        }
        Files.createDirectories(folder.toPath());
        evict();
        String name = HexFormat.of().toHexDigits(Math.max(lastWrittenAt + 1, System.currentTimeMillis())) + "-"
                + HexFormat.of().toHexDigits(new Random().nextInt());
        var segment = new Segment(new File(folder, name + Segment.EXTENSION));
        segments.add(segment);
        writable = segment;
        return segment;
    }

    /** Goes by the folder, and not by what this process knows, so that the bound holds for all that share it. */
    private void evict() throws IOException {
        List<File> files = listSegmentFiles();
        long total = maxBytes / SEGMENTS_PER_BOUND;
        for (int i = files.size() - 1; i >= 0; i--) {
            total += files.get(i).length();
            if (total > maxBytes || files.size() - i >= MAX_SEGMENTS) {
                File old = files.remove(i);
                old.delete();
                total = Math.max(total, maxBytes + 1);
            }
        }
        for (Segment segment : List.copyOf(segments)) {
            if (!files.contains(segment.file())) {
                delete(segment);
            }
        }
        markAgeing();
    }

    private void delete(Segment segment) throws IOException {
        segments.remove(segment);
        ageing.remove(segment);
        index.values().removeIf(slot -> slot.segment() == segment);
        segment.close();
        segment.file().delete();
    }

    private void markAgeing() {
        long newer = 0;
        for (int i = segments.size() - 1; i >= 0; i--) {
            if (newer > maxBytes * 2 / 3 || segments.size() - i > MAX_SEGMENTS / 2) {
                ageing.add(segments.get(i));
            }
            newer += segments.get(i).size();
        }
    }

    private List<File> listSegmentFiles() {
        List<File> files = new ArrayList<>();
        for (File file : requireNonNullElse(folder.listFiles(), new File[0])) {
            if (file.getName().endsWith(Segment.EXTENSION)) {
                files.add(file);
            }
        }
        Collections.sort(files);
        return files;
    }
}
