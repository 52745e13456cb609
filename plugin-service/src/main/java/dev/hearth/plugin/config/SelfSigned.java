package dev.hearth.plugin.config;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.hearth.protocol.settings.ServerSettings.Https;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.net.IDN;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import javax.security.auth.x500.X500Principal;

/**
 * Writes a self-signed X.509 certificate for a server, in the order of RFC 5280, section 4.1. Java has no public API
 * for that, and a library for it is larger than all of Hearth. It is no authority, so trusting it trusts nothing else.
 */
final class SelfSigned {
    private static final int INTEGER = 0x02;
    private static final int BIT_STRING = 0x03;
    private static final int OCTET_STRING = 0x04;
    private static final int OBJECT_ID = 0x06;
    private static final int UTC_TIME = 0x17;
    private static final int SEQUENCE = 0x30;
    private static final int DNS_NAME = 0x82;
    private static final int IP_ADDRESS = 0x87;
    private static final int VERSION = 0xa0;
    private static final int EXTENSIONS = 0xa3;
    private static final String ECDSA_WITH_SHA256 = "2a8648ce3d040302";
    private static final String SUBJECT_ALT_NAME = "551d11";
    private static final String EXTENDED_KEY_USAGE = "551d25";
    private static final String SERVER_AUTH = "2b06010505070301";
    private static final SecureRandom RANDOM = new SecureRandom();

    private SelfSigned() {}

    static Https make(Collection<String> hosts, Instant from, Instant until)
            throws GeneralSecurityException, UnknownHostException {
        var generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(new ECGenParameterSpec("secp256r1"));
        KeyPair keys = generator.generateKeyPair();
        byte[] algorithm = der(SEQUENCE, objectId(ECDSA_WITH_SHA256));
        byte[] name = new X500Principal("CN=Hearth development server").getEncoded();
        byte[] extensions = der(
                SEQUENCE,
                extension(SUBJECT_ALT_NAME, alternativeNames(hosts)),
                extension(EXTENDED_KEY_USAGE, der(SEQUENCE, objectId(SERVER_AUTH))));
        byte[] signed = der(
                SEQUENCE,
                der(VERSION, der(INTEGER, new byte[] {2})),
                der(
                        INTEGER,
                        new BigInteger(Long.SIZE, RANDOM).add(BigInteger.ONE).toByteArray()),
                algorithm,
                name,
                der(SEQUENCE, time(from), time(until)),
                name,
                keys.getPublic().getEncoded(),
                der(EXTENSIONS, extensions));
        var signature = Signature.getInstance("SHA256withECDSA");
        signature.initSign(keys.getPrivate());
        signature.update(signed);
        byte[] certificate = der(SEQUENCE, signed, algorithm, der(BIT_STRING, new byte[1], signature.sign()));
        return new Https(
                pem("CERTIFICATE", certificate),
                pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
    }

    /** Only a literal address is given to {@link InetAddress}, so nothing is looked up. */
    private static byte[] alternativeNames(Collection<String> hosts) throws UnknownHostException {
        List<byte[]> names = new ArrayList<>();
        for (String host : hosts) {
            names.add(
                    host.matches("((25[0-5]|2[0-4]\\d|1?\\d?\\d)(\\.(?!$)|$)){4}|[\\p{XDigit}:]*:[\\p{XDigit}:.]*")
                            ? der(IP_ADDRESS, InetAddress.getByName(host).getAddress())
                            : der(DNS_NAME, IDN.toASCII(host).getBytes(US_ASCII)));
        }
        return der(SEQUENCE, names.toArray(byte[][]::new));
    }

    private static byte[] extension(String id, byte[] value) {
        return der(SEQUENCE, objectId(id), der(OCTET_STRING, value));
    }

    private static byte[] objectId(String hex) {
        return der(OBJECT_ID, HexFormat.of().parseHex(hex));
    }

    private static byte[] time(Instant instant) {
        String text = DateTimeFormatter.ofPattern("uuMMddHHmmss'Z'").format(instant.atOffset(ZoneOffset.UTC));
        return der(UTC_TIME, text.getBytes(US_ASCII));
    }

    /** A length over 127 is preceded by the count of its own bytes. */
    private static byte[] der(int tag, byte[]... parts) {
        var content = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            content.writeBytes(part);
        }
        int length = content.size();
        var out = new ByteArrayOutputStream();
        out.write(tag);
        if (length > 0xff) {
            out.write(0x82);
            out.write(length >> Byte.SIZE);
        } else if (length > 0x7f) {
            out.write(0x81);
        }
        out.write(length);
        out.writeBytes(content.toByteArray());
        return out.toByteArray();
    }

    private static String pem(String label, byte[] bytes) {
        String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes);
        return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
    }
}
