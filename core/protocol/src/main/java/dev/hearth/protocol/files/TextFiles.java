package dev.hearth.protocol.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one reader of files that people type. Whatever the editor did (a byte-order mark, UTF-16, CRLF, a declared
 * charset), the result is the text of a clean file.
 */
public final class TextFiles {
    public static final int MAX_BYTES = 64 << 20;
    private static final int DECLARATION_BYTES = 1024;
    private static final Pattern DECLARED_CHARSET =
            Pattern.compile("(?i)(?:^@charset\\s+|<meta\\b[^>]*?charset\\s*=\\s*)[\"']?([\\w:.-]+)");

    private TextFiles() {}

    /**
     * Empty if there is no such file.
     *
     * @param name what to call the file in a message
     * @throws DiagnosticException if it is unreadable, too large or not text
     */
    public static Optional<String> read(Path file, String name) {
        return readBytes(file, name).map(bytes -> decode(bytes, name));
    }

    public static Optional<byte[]> readBytes(Path file, String name) {
        // java.io costs a cold JVM about half of what a channel does, and a start reads thousands of files.
        File plain = file.toFile();
        if (!plain.isFile()) {
            return Optional.empty();
        }
        try (InputStream in = new java.io.FileInputStream(plain)) {
            if (in.available() > MAX_BYTES) {
                throw new DiagnosticException(
                        name,
                        "the file is larger than " + (MAX_BYTES >> 20) + " MB, the limit for source text",
                        "import it with ?url and fetch it, or move it to public/.");
            }
            return Optional.of(in.readAllBytes());
        } catch (IOException e) {
            if (!plain.exists()) {
                return Optional.empty();
            }
            throw new DiagnosticException(name, "cannot read the file: " + e.getMessage(), "check its permissions.");
        }
    }

    public static String decode(byte[] bytes, String name) {
        String text = decodeVerbatim(bytes, name);
        return text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
    }

    /** As {@link #decode}, with the line ends that the file has. */
    public static String decodeVerbatim(byte[] bytes, String name) {
        Charset charset = charsetByFirstBytes(bytes);
        String text = new String(bytes, charset);
        if (text.indexOf('\uFFFD') >= 0) {
            text = decodeStrictly(bytes, charset, text, name);
        }
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** For text that is only searched, where a wrong byte does no harm. */
    public static String decodeLoosely(byte[] bytes) {
        return new String(bytes, charsetByFirstBytes(bytes));
    }

    /** A byte-order mark decides. Without one, source text starts with ASCII, so UTF-16 shows in its zero bytes. */
    private static Charset charsetByFirstBytes(byte[] bytes) {
        if (bytes.length < 2) {
            return UTF_8;
        }
        int first = bytes[0] & 0xFF;
        int second = bytes[1] & 0xFF;
        if (first == 0xFF && second == 0xFE) {
            boolean wide = bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0;
            return wide ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
        }
        if ((first == 0xFE && second == 0xFF) || (first == 0 && second != 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return first != 0 && second == 0 ? StandardCharsets.UTF_16LE : UTF_8;
    }

    private static String decodeStrictly(byte[] bytes, Charset detected, String lenient, String name) {
        Charset charset = detected.equals(UTF_8) ? declaredCharset(lenient).orElse(UTF_8) : detected;
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            throw new DiagnosticException(Diagnostic.at(
                    Place.atOffset(name, lenient, lenient.indexOf('\uFFFD')),
                    lenient,
                    1,
                    "the file is not valid " + charset + ": it may have been saved in a legacy code page",
                    "save it as UTF-8."));
        }
    }

    static Optional<Charset> declaredCharset(String text) {
        Matcher declaration = DECLARED_CHARSET.matcher(text).region(0, Math.min(text.length(), DECLARATION_BYTES));
        try {
            return declaration.find()
                    ? Optional.of(asBrowsersRead(Charset.forName(declaration.group(1))))
                    : Optional.empty();
        } catch (IllegalArgumentException unknownCharset) {
            return Optional.empty();
        }
    }

    private static Charset asBrowsersRead(Charset declared) {
        boolean latin = declared.equals(StandardCharsets.ISO_8859_1) || declared.equals(StandardCharsets.US_ASCII);
        return latin ? Charset.forName("windows-1252") : declared;
    }
}
