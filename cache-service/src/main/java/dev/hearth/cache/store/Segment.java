package dev.hearth.cache.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.hearth.protocol.bytes.Digest;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * One file of a {@link SegmentLog}. Only the process that made it appends to it, a block at a time:
 *
 * <pre>magic and version · count · time · count × (key's first 8 bytes, length) · checksum of all that · entries</pre>
 *
 * So the index can be read without the entries, and a block that a crash cut short shows itself. A length of zero
 * marks a removal.
 */
final class Segment implements AutoCloseable {
    static final String EXTENSION = ".seg";

    private static final int MAGIC = 0x48_53_47_01;
    private static final int HEAD_BYTES = 16;
    private static final int SLOT_BYTES = 12;

    /** A channel copies through a native buffer of this size, which its thread then keeps. */
    private static final int CHUNK_BYTES = 1 << 20;

    private final File file;

    /** On Windows a channel lets others delete the open file, as npm must, where a RandomAccessFile would not. */
    private @Nullable FileChannel handle;

    private long size;

    /** Where an entry lies. */
    record Slot(Segment segment, long shortKey, long offset, int length, long writtenAt) {}

    Segment(File file) {
        this.file = file;
        this.size = file.length();
    }

    static long shortKey(Digest key) {
        return HexFormat.fromHexDigitsToLong(key.hex(), 0, 16);
    }

    File file() {
        return file;
    }

    long size() {
        return size;
    }

    /** Gives the slots of every block up to the first that is damaged. */
    void readIndex(Consumer<Slot> index) throws IOException {
        long position = 0;
        while (position + HEAD_BYTES < size) {
            ByteBuffer head = ByteBuffer.wrap(read(position, HEAD_BYTES));
            long tableBytes = HEAD_BYTES + (long) head.getInt(4) * SLOT_BYTES + Integer.BYTES;
            if (head.getInt(0) != MAGIC || head.getInt(4) <= 0 || tableBytes > size - position) {
                return;
            }
            ByteBuffer table = ByteBuffer.wrap(read(position, (int) tableBytes));
            if (table.getInt(table.limit() - Integer.BYTES) != checksum(table.array(), table.limit() - Integer.BYTES)) {
                return;
            }
            position += tableBytes;
            for (int at = HEAD_BYTES; at + SLOT_BYTES < table.limit(); at += SLOT_BYTES) {
                int length = table.getInt(at + Long.BYTES);
                if (length < 0 || length > size - position) {
                    return;
                }
                index.accept(new Slot(this, table.getLong(at), position, length, head.getLong(8)));
                position += length;
            }
        }
    }

    /** Writes one block. */
    List<Slot> append(Map<Digest, byte[]> entries, long writtenAt) throws IOException {
        int tableBytes = HEAD_BYTES + entries.size() * SLOT_BYTES + Integer.BYTES;
        int total = tableBytes;
        for (byte[] entry : entries.values()) {
            total += entry.length;
        }
        ByteBuffer block =
                ByteBuffer.allocate(total).putInt(MAGIC).putInt(entries.size()).putLong(writtenAt);
        List<Slot> slots = new ArrayList<>(entries.size());
        long offset = size + tableBytes;
        for (Map.Entry<Digest, byte[]> entry : entries.entrySet()) {
            var slot = new Slot(this, shortKey(entry.getKey()), offset, entry.getValue().length, writtenAt);
            slots.add(slot);
            block.putLong(slot.shortKey()).putInt(slot.length());
            offset += slot.length();
        }
        block.putInt(checksum(block.array(), block.position()));
        entries.values().forEach(block::put);
        if (handle == null) {
            handle = FileChannel.open(file.toPath(), CREATE, READ, WRITE);
        }
        for (int done = 0; done < total; ) {
            done += handle.write(block.slice(done, Math.min(total - done, CHUNK_BYTES)), size + done);
        }
        size += total;
        return slots;
    }

    byte[] read(long position, int length) throws IOException {
        if (handle == null) {
            handle = FileChannel.open(file.toPath(), READ);
        }
        byte[] bytes = new byte[length];
        for (int done = 0; done < length; ) {
            int count =
                    handle.read(ByteBuffer.wrap(bytes, done, Math.min(length - done, CHUNK_BYTES)), position + done);
            if (count < 0) {
                throw new EOFException(file + " is cut short");
            }
            done += count;
        }
        return bytes;
    }

    @Override
    public void close() throws IOException {
        FileChannel open = handle;
        handle = null;
        if (open != null) {
            open.close();
        }
    }

    private static int checksum(byte[] bytes, int length) {
        var crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
