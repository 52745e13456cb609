package dev.hearth.graal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** What the script's {@code process}, {@code os} and {@code crypto} modules are made from. */
public final class HostSystem {
    private final SecureRandom random = new SecureRandom();

    HostSystem() {}

    /** From a string or an ArrayBuffer. */
    static byte[] bytesOf(Value content) {
        if (content.isString()) {
            return content.asString().getBytes(UTF_8);
        }
        byte[] bytes = new byte[(int) content.getBufferSize()];
        content.readBuffer(0, bytes, 0, bytes.length);
        return bytes;
    }

    @Export
    public String[] variableNames() {
        return System.getenv().keySet().toArray(String[]::new);
    }

    @Export
    public @Nullable String variable(String name) {
        return System.getenv(name);
    }

    @Export
    public @Nullable String property(String name) {
        return System.getProperty(name);
    }

    @Export
    public int processors() {
        return Runtime.getRuntime().availableProcessors();
    }

    @Export
    public double pid() {
        return (double) ProcessHandle.current().pid();
    }

    @Export
    public double millis() {
        return System.nanoTime() / 1e6;
    }

    @Export
    public void print(Value content) {
        System.err.writeBytes(bytesOf(content));
        System.err.flush();
    }

    @Export
    public void exit(int status) {
        Runtime.getRuntime().halt(status);
    }

    /** In hex. */
    @Export
    public String digest(String algorithm, Value parts) throws NoSuchAlgorithmException {
        MessageDigest digest = MessageDigest.getInstance(algorithm);
        for (long i = 0; i < parts.getArraySize(); i++) {
            digest.update(bytesOf(parts.getArrayElement(i)));
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    @Export
    public String randomHex(int byteCount) {
        byte[] bytes = new byte[byteCount];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
