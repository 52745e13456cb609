package dev.hearth.cache.wire;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.cache.HubMessages.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * Entries on their way to or from a hub. A frame is its length, its length when inflated, and a deflated list of
 * encoded entries. A stream of frames ends with a length of zero, so that one cut short shows.
 */
public final class Frames {
    /** A larger entry travels in {@link Parts}. */
    public static final int MAX_ENTRY_BYTES = 24 << 20;

    public static final int MAX_ENTRIES = 4096;

    /** A frame is closed once it holds this much. */
    public static final int FULL_BYTES = 1 << 20;

    private static final int MAX_INFLATED_BYTES = 28 << 20;
    private static final int CHUNK_BYTES = 64 << 10;

    private Frames() {}

    /** As many frames as the entries need, with no end mark. */
    public static byte[] encode(List<byte[]> entries) {
        var out = new ByteArrayOutputStream();
        int start = 0;
        long size = 0;
        for (int end = 1; end <= entries.size(); end++) {
            size += entries.get(end - 1).length;
            if (end == entries.size() || size >= FULL_BYTES || end - start == MAX_ENTRIES) {
                var list = new ByteWriter();
                byte[] plain =
                        list.list(entries.subList(start, end), list::bytes).toByteArray();
                byte[] packed = deflate(plain);
                out.writeBytes(ByteBuffer.allocate(2 * Integer.BYTES)
                        .putInt(packed.length)
                        .putInt(plain.length)
                        .array());
                out.writeBytes(packed);
                start = end;
                size = 0;
            }
        }
        return out.toByteArray();
    }

    public static byte[] withEndMark(byte[] frames) {
        return Arrays.copyOf(frames, frames.length + Integer.BYTES);
    }

    /**
     * The entries of the next frame, still encoded; empty at the end mark. Memory is taken as bytes really come, never
     * on a length's word.
     *
     * @throws MalformedDataException if it is no frame
     * @throws DiagnosticException if it is past a limit
     */
    public static Optional<List<byte[]>> read(InputStream in) throws IOException {
        int packedLength = length(in);
        if (packedLength == 0) {
            return Optional.empty();
        }
        int plainLength = length(in);
        byte[] packed = in.readNBytes(packedLength);
        if (packed.length < packedLength) {
            throw new MalformedDataException("a frame is cut short");
        }
        var list = new ByteReader(inflate(packed, plainLength));
        int count = list.upTo(Integer.MAX_VALUE);
        if (count > MAX_ENTRIES) {
            throw Refusal.TOO_LARGE.because(
                    "a frame holds more than " + MAX_ENTRIES + " entries", "send fewer at once.");
        }
        List<byte[]> entries = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            entries.add(list.bytes());
        }
        return Optional.of(entries);
    }

    private static int length(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(Integer.BYTES);
        int length = bytes.length < Integer.BYTES ? -1 : ByteBuffer.wrap(bytes).getInt();
        if (length < 0) {
            throw new MalformedDataException("a batch is cut short, or is no batch");
        }
        if (length > MAX_INFLATED_BYTES) {
            throw Refusal.TOO_LARGE.because(
                    "a frame claims more than " + (MAX_INFLATED_BYTES >> 20) + " MB", "send smaller batches.");
        }
        return length;
    }

    private static byte[] deflate(byte[] plain) {
        var deflater = new Deflater(Deflater.BEST_SPEED);
        try {
            deflater.setInput(plain);
            deflater.finish();
            var out = new ByteArrayOutputStream(plain.length / 4);
            byte[] chunk = new byte[CHUNK_BYTES];
            while (!deflater.finished()) {
                out.write(chunk, 0, deflater.deflate(chunk));
            }
            return out.toByteArray();
        } finally {
            deflater.end();
        }
    }

    private static byte[] inflate(byte[] packed, int length) {
        var inflater = new Inflater();
        try {
            inflater.setInput(packed);
            // One spare byte lets the inflater reach its checksum, and shows a frame that is longer than it says.
            byte[] plain = new byte[Math.min(length + 1, 2 * FULL_BYTES)];
            int size = 0;
            while (!inflater.finished() && size <= length && !inflater.needsInput() && !inflater.needsDictionary()) {
                plain = size == plain.length ? Arrays.copyOf(plain, Math.min(length + 1, 2 * size)) : plain;
                size += inflater.inflate(plain, size, plain.length - size);
            }
            if (!inflater.finished() || size != length) {
                throw new MalformedDataException("a frame is not as long as it says");
            }
            return plain;
        } catch (DataFormatException e) {
            throw new MalformedDataException("a frame is damaged: " + e.getMessage());
        } finally {
            inflater.end();
        }
    }
}
