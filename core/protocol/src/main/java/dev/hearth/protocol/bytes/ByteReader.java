package dev.hearth.protocol.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/**
 * Reads what {@link ByteWriter} wrote. The input is untrusted: every length is held against the bytes that are left,
 * and anything amiss is a {@link MalformedDataException}.
 */
public final class ByteReader {
    private final byte[] bytes;
    private final int end;
    private int position;

    public ByteReader(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    public ByteReader(byte[] bytes, int start, int end) {
        this.bytes = bytes;
        this.position = start;
        this.end = end;
    }

    public long number() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE && position < end; shift += 7) {
            byte next = bytes[position++];
            value |= (long) (next & 0x7F) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw new MalformedDataException("a number is cut short or too long");
    }

    /** A number from zero up to and including {@code most}. */
    public int upTo(int most) {
        long value = number();
        if (value < 0 || value > most) {
            throw new MalformedDataException(value + " is not between 0 and " + most);
        }
        return (int) value;
    }

    public boolean flag() {
        return upTo(1) == 1;
    }

    public <T> T oneOf(T[] choices) {
        return choices[upTo(choices.length - 1)];
    }

    public String text() {
        int length = length();
        position += length;
        return new String(bytes, position - length, length, UTF_8);
    }

    public byte[] bytes() {
        int length = length();
        position += length;
        return Arrays.copyOfRange(bytes, position - length, position);
    }

    /** Each item must take at least one byte. */
    public <T> List<T> list(Supplier<T> readItem) {
        int count = length();
        if (count == 0) {
            return List.of();
        }
        List<T> items = new ArrayList<>(Math.min(count, 1024));
        for (int i = 0; i < count; i++) {
            items.add(readItem.get());
        }
        return Collections.unmodifiableList(items);
    }

    public boolean atEnd() {
        return position == end;
    }

    private int length() {
        int length = upTo(Integer.MAX_VALUE);
        if (length > end - position) {
            throw new MalformedDataException("a length of " + length + " runs past the end");
        }
        return length;
    }
}
