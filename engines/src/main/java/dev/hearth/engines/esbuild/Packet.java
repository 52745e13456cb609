package dev.hearth.engines.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.bytes.MalformedDataException;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One message of esbuild's service protocol: an id and a JSON-like value, in a little-endian binary form. Strings,
 * byte arrays, integers, booleans, lists and maps are their Java selves; null map values are left out.
 */
record Packet(int id, boolean isRequest, Map<String, Object> body) {
    private static final int NULL = 0;
    private static final int BOOLEAN = 1;
    private static final int INTEGER = 2;
    private static final int STRING = 3;
    private static final int BYTES = 4;
    private static final int LIST = 5;
    private static final int MAP = 6;
    private static final int MAX_DEPTH = 32;

    /** Stands for null where a value must be sent. */
    static final Object NONE = new Object();

    /** With its length in front, ready for the pipe. */
    byte[] encode() {
        Buffer out = Buffer.buffer().appendIntLE(0).appendIntLE((id << 1) | (isRequest ? 0 : 1));
        write(out, body);
        return out.setIntLE(0, out.length() - Integer.BYTES).getBytes();
    }

    /** From the bytes after the length. */
    static Packet decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        try {
            int header = in.getInt();
            if (in.get() != MAP) {
                throw new MalformedDataException("esbuild sent something other than a map");
            }
            return new Packet(header >>> 1, (header & 1) == 0, readMap(in, 0));
        } catch (java.nio.BufferUnderflowException e) {
            throw new MalformedDataException("esbuild sent a packet that is cut short");
        }
    }

    private static void write(Buffer out, Object value) {
        if (value instanceof Boolean flag) {
            out.appendByte((byte) BOOLEAN).appendByte((byte) (flag ? 1 : 0));
        } else if (value instanceof Integer number) {
            out.appendByte((byte) INTEGER).appendIntLE(number);
        } else if (value instanceof String text) {
            writeBytes(out.appendByte((byte) STRING), text.getBytes(UTF_8));
        } else if (value instanceof byte[] bytes) {
            writeBytes(out.appendByte((byte) BYTES), bytes);
        } else if (value instanceof List<?> list) {
            out.appendByte((byte) LIST).appendIntLE(list.size());
            list.forEach(item -> write(out, item));
        } else if (value instanceof Map<?, ?> map) {
            out.appendByte((byte) MAP).appendIntLE(map.size());
            map.forEach((key, item) -> {
                writeBytes(out, key.toString().getBytes(UTF_8));
                write(out, item);
            });
        } else {
            out.appendByte((byte) NULL);
        }
    }

    private static void writeBytes(Buffer out, byte[] bytes) {
        out.appendIntLE(bytes.length).appendBytes(bytes);
    }

    private static @Nullable Object read(ByteBuffer in, int depth) {
        if (depth > MAX_DEPTH) {
            throw new MalformedDataException("esbuild sent a value nested too deeply");
        }
        byte type = in.get();
        return switch (type) {
            case NULL -> null;
            case BOOLEAN -> in.get() != 0;
            case INTEGER -> in.getInt();
            case STRING -> readText(in);
            case BYTES -> readBytes(in);
            case LIST -> readList(in, depth);
            case MAP -> readMap(in, depth);
            default -> throw new MalformedDataException("esbuild sent a value of unknown type " + type);
        };
    }

    private static List<Object> readList(ByteBuffer in, int depth) {
        List<Object> list = new ArrayList<>();
        for (int left = readLength(in); left > 0; left--) {
            list.add(requireNonNullElse(read(in, depth + 1), NONE));
        }
        return list;
    }

    private static Map<String, Object> readMap(ByteBuffer in, int depth) {
        Map<String, Object> map = new HashMap<>();
        for (int left = readLength(in); left > 0; left--) {
            String key = readText(in);
            Object value = read(in, depth + 1);
            if (value != null) {
                map.put(key, value);
            }
        }
        return map;
    }

    private static String readText(ByteBuffer in) {
        return new String(readBytes(in), UTF_8);
    }

    private static byte[] readBytes(ByteBuffer in) {
        byte[] bytes = new byte[readLength(in)];
        in.get(bytes);
        return bytes;
    }

    private static int readLength(ByteBuffer in) {
        int length = in.getInt();
        if (length < 0 || length > in.remaining()) {
            throw new MalformedDataException("esbuild sent a length that runs past its packet");
        }
        return length;
    }
}
