package dev.hearth.gateway.http;

import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * Tells versions of a response apart. Two different checksums give 64 bits and run in hardware even in a cold JVM,
 * where SHA-256 does not; nobody here chooses text in order to collide.
 */
public final class Fingerprint {
    private Fingerprint() {}

    public static long of(byte[] bytes) {
        var first = new CRC32();
        var second = new CRC32C();
        first.update(bytes);
        second.update(bytes);
        return (first.getValue() << 32) | second.getValue();
    }

    public static String hex(long fingerprint) {
        return HexFormat.of().toHexDigits(fingerprint);
    }
}
