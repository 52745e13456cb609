package dev.hearth.protocol.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The one place where a file's name becomes part of a URL, and back. */
public final class UrlPaths {
    /** Leaves out quotes and round brackets, so that the result is safe in script, CSS and HTML alike. */
    private static final String UNESCAPED = "/-._~@+,=:$![]";

    private UrlPaths() {}

    public static String encode(String path) {
        int plain = 0;
        while (plain < path.length() && isUnescaped(path.charAt(plain))) {
            plain++;
        }
        if (plain == path.length()) {
            return path;
        }
        var out = new StringBuilder();
        for (byte b : path.getBytes(UTF_8)) {
            if (isUnescaped((char) b)) {
                out.append((char) b);
            } else {
                out.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
            }
        }
        return out.toString();
    }

    /** Empty if an escape is malformed, or the result is not UTF-8. */
    public static Optional<String> decode(String path) {
        if (path.indexOf('%') < 0) {
            return Optional.of(path);
        }
        byte[] bytes = path.getBytes(UTF_8);
        ByteBuffer decoded = ByteBuffer.allocate(bytes.length);
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] != '%') {
                decoded.put(bytes[i]);
            } else if (i + 2 < bytes.length
                    && HexFormat.isHexDigit(bytes[i + 1])
                    && HexFormat.isHexDigit(bytes[i + 2])) {
                decoded.put((byte) (HexFormat.fromHexDigit(bytes[i + 1]) * 16 + HexFormat.fromHexDigit(bytes[i + 2])));
                i += 2;
            } else {
                return Optional.empty();
            }
        }
        try {
            return Optional.of(UTF_8.newDecoder().decode(decoded.flip()).toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    /** A decoded path, then the same in the other Unicode forms, one of which a Mac may have given the file. */
    public static List<String> spellings(String path) {
        return path.chars().allMatch(c -> c < 128)
                ? List.of(path)
                : Stream.of(
                                path,
                                Normalizer.normalize(path, Normalizer.Form.NFC),
                                Normalizer.normalize(path, Normalizer.Form.NFD))
                        .distinct()
                        .toList();
    }

    /** Whether a URL names a file of the project, and not another origin, inline data or a fragment. */
    public static boolean isLocal(String url) {
        int colon = url.indexOf(':');
        boolean hasScheme = colon > 1 && url.lastIndexOf('/', colon) < 0 && url.lastIndexOf('?', colon) < 0;
        return !url.isEmpty() && !hasScheme && !url.startsWith("//") && !url.startsWith("#");
    }

    /** Where the query or the fragment starts, or the length if there is neither. */
    public static int endOfPath(String url) {
        int end = 0;
        while (end < url.length() && url.charAt(end) != '?' && url.charAt(end) != '#') {
            end++;
        }
        return end;
    }

    private static boolean isUnescaped(char c) {
        return c < 128 && (Character.isLetterOrDigit(c) || UNESCAPED.indexOf(c) >= 0);
    }
}
