package dev.hearth.protocol.bytes;

import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * Tells versions of a text apart. Two different checksums give 64 bits and run in hardware even in a cold JVM, where
 * SHA-256 does not. It is for text that nobody chooses in order to collide.
 */
public final class Checksum {
    private final CRC32 first = new CRC32();
    private final CRC32C second = new CRC32C();

    public static long of(byte[] bytes) {
        return new Checksum().add(bytes).value();
    }

    public Checksum add(byte[] bytes) {
        first.update(bytes);
        second.update(bytes);
        return this;
    }

    public long value() {
        return (first.getValue() << 32) | second.getValue();
    }

    public String hex() {
        return HexFormat.of().toHexDigits(value());
    }
}
