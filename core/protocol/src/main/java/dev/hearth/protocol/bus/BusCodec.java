package dev.hearth.protocol.bus;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.bytes.RecordCodec;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageCodec;

/** Passes messages by reference on the local bus, which is safe as they are immutable, and as bytes on a cluster. */
final class BusCodec implements MessageCodec<Object, Object> {
    static final String NAME = "hearth";
    private static final String KNOWN_PACKAGE = "dev.hearth.protocol.";

    @Override
    public void encodeToWire(Buffer buffer, Object message) {
        var out = new ByteWriter().text(message.getClass().getName());
        RecordCodec.write(out, message.getClass(), message);
        byte[] bytes = out.toByteArray();
        buffer.appendInt(bytes.length).appendBytes(bytes);
    }

    @Override
    public Object decodeFromWire(int position, Buffer buffer) {
        int start = position + Integer.BYTES;
        var in = new ByteReader(buffer.getBytes(start, start + buffer.getInt(position)));
        return RecordCodec.read(in, knownType(in.text()));
    }

    private static Class<?> knownType(String name) {
        if (!name.startsWith(KNOWN_PACKAGE)) {
            throw new MalformedDataException("not a message type: " + name);
        }
        try {
            return Class.forName(name, false, BusCodec.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new MalformedDataException("unknown message type " + name + ": are all services one version?");
        }
    }

    @Override
    public Object transform(Object message) {
        return message;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public byte systemCodecID() {
        return -1;
    }
}
