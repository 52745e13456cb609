package dev.hearth.gateway.http;

import dev.hearth.protocol.bytes.Checksum;
import java.util.HexFormat;

/** Tells versions of a response apart. */
public final class Fingerprint {
    private Fingerprint() {}

    public static long of(byte[] bytes) {
        return Checksum.of(bytes);
    }

    public static String hex(long fingerprint) {
        return HexFormat.of().toHexDigits(fingerprint);
    }
}
