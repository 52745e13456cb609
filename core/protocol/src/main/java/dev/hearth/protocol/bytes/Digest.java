package dev.hearth.protocol.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A SHA-256 digest, in lower-case hex. */
public record Digest(String hex) {
    private static final MessageDigest PROTOTYPE = sha256();

    public static Digest of(byte[] bytes) {
        return finish(start().digest(bytes));
    }

    public static Digest of(String text) {
        return of(text.getBytes(UTF_8));
    }

    public static Digest of(InputStream in) throws IOException {
        MessageDigest digest = start();
        in.transferTo(new java.security.DigestOutputStream(OutputStream.nullOutputStream(), digest));
        return finish(digest.digest());
    }

    /** Each part is preceded by its length, so that no two lists give the same bytes. */
    public static Digest ofParts(List<String> parts) {
        var out = new ByteWriter();
        for (String part : parts) {
            out.text(part);
        }
        return of(out.toByteArray());
    }

    public static Digest ofParts(String... parts) {
        return ofParts(Arrays.asList(parts));
    }

    /** Enough to tell versions of one thing apart, as in a URL or an ETag. */
    public String brief() {
        return hex.substring(0, 16);
    }

    // Written out because the generated ones cost a cold JVM milliseconds to link.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Digest digest && hex.equals(digest.hex);
    }

    @Override
    public int hashCode() {
        return hex.hashCode();
    }

    @Override
    public String toString() {
        return hex;
    }

    private static Digest finish(byte[] hash) {
        return new Digest(HexFormat.of().formatHex(hash));
    }

    private static MessageDigest start() {
        try {
            return (MessageDigest) PROTOTYPE.clone();
        } catch (CloneNotSupportedException e) {
            return sha256();
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
