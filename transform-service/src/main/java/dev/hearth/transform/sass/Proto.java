package dev.hearth.transform.sass;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;

/**
 * One message of Protocol Buffers, with the two wire types that Sass's embedded protocol needs here. The generated
 * classes and their runtime would be several hundred more for a cold JVM to load.
 */
final class Proto {
    private static final int VARINT = 0;
    private static final int LENGTH_DELIMITED = 2;

    private final Map<Integer, Object> fields = new HashMap<>();

    /** Builds a message field by field. */
    static final class Writer {
        private final ByteArrayOutputStream out = new ByteArrayOutputStream();

        Writer number(int field, long value) {
            return varint((long) field << 3 | VARINT).varint(value);
        }

        Writer text(int field, String value) {
            return varint((long) field << 3 | LENGTH_DELIMITED).sized(value.getBytes(UTF_8));
        }

        Writer message(int field, Writer value) {
            return varint((long) field << 3 | LENGTH_DELIMITED).sized(value.toBytes());
        }

        Writer sized(byte[] bytes) {
            varint(bytes.length).out.writeBytes(bytes);
            return this;
        }

        Writer varint(long value) {
            long rest = value;
            for (; rest > 0x7F; rest >>>= 7) {
                out.write((int) (rest & 0x7F) | 0x80);
            }
            out.write((int) rest);
            return this;
        }

        byte[] toBytes() {
            return out.toByteArray();
        }
    }

    /** Reads to the end of the input. Of a repeated field, the last value is kept. */
    Proto(java.io.ByteArrayInputStream in) {
        try {
            while (in.available() > 0) {
                long tag = readVarint(in);
                long value = readVarint(in);
                boolean isNumber = (tag & 7) == VARINT;
                if (!isNumber && (value < 0 || value > in.available())) {
                    throw new EOFException("a field is longer than its message");
                }
                fields.put((int) (tag >> 3), isNumber ? (Object) value : in.readNBytes((int) value));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static long readVarint(InputStream in) throws IOException {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException();
            }
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
    }

    boolean has(int field) {
        return fields.containsKey(field);
    }

    long number(int field) {
        return fields.get(field) instanceof Long value ? value : 0;
    }

    String text(int field) {
        return new String(bytes(field), UTF_8);
    }

    Proto message(int field) {
        return new Proto(new java.io.ByteArrayInputStream(bytes(field)));
    }

    private byte[] bytes(int field) {
        return fields.get(field) instanceof byte[] value ? value : new byte[0];
    }
}
