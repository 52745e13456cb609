package dev.hearth.protocol.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Writes the compact binary form that {@link ByteReader} reads: numbers as LEB128, text as a length and UTF-8. */
public final class ByteWriter {
    private byte[] bytes = new byte[256];
    private int size;
    private final UnaryOperator<String> texts;

    public ByteWriter() {
        this(UnaryOperator.identity());
    }

    /** Every text is written as the function gives it. */
    public ByteWriter(UnaryOperator<String> texts) {
        this.texts = texts;
    }

    public ByteWriter number(long value) {
        reserve(10);
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            bytes[size++] = (byte) ((rest & 0x7F) | 0x80);
            rest >>>= 7;
        }
        bytes[size++] = (byte) rest;
        return this;
    }

    public ByteWriter flag(boolean value) {
        return number(value ? 1 : 0);
    }

    public ByteWriter text(String value) {
        return bytes(texts.apply(value).getBytes(UTF_8));
    }

    public ByteWriter bytes(byte[] value) {
        number(value.length);
        reserve(value.length);
        System.arraycopy(value, 0, bytes, size, value.length);
        size += value.length;
        return this;
    }

    public <T> ByteWriter list(Collection<T> items, Consumer<T> writeItem) {
        number(items.size());
        items.forEach(writeItem);
        return this;
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, size);
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(bytes.length * 2, size + more));
        }
    }
}
