package dev.hearth.bundler.files;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Names the files of one output. Files name each other, in circles too, so a name first holds a placeholder where its
 * hash will be. A placeholder follows from what the file is and not from the order of the work, so that it may be part
 * of a cache key; and it is as long as the hash, so that source maps hold.
 */
public final class FileNames {
    private static final String MARK = "!~";
    private static final Pattern TOKEN = Pattern.compile("\\[(name|extname|ext|format|hash)(?::(\\d{1,2}))?]");
    private static final Pattern UNSAFE = Pattern.compile("[\\x00-\\x1f\"#$%&*+,:;<=>?\\[\\]^`{|}\\\\!~]");
    private static final int USUAL_LENGTH = 8;
    /** A placeholder is known by this much of it. */
    private static final int SHORTEST = 6;

    private static final int LONGEST = 43;

    private final String format;
    private final Set<String> taken = new HashSet<>();
    private final Map<String, String> placeholders = new HashMap<>();

    FileNames(String format) {
        this.format = format;
    }

    /** The identity is any text that tells this file from others of the same title. */
    public String reserve(String pattern, String title, String extension, String identity) {
        Matcher tokens = TOKEN.matcher(pattern);
        Map<String, String> hashes = new HashMap<>();
        String usual = tokens.replaceAll(token -> Matcher.quoteReplacement(
                switch (token.group(1)) {
                    case "name" -> UNSAFE.matcher(title).replaceAll("_");
                    case "extname" -> extension.isEmpty() ? "" : "." + extension;
                    case "ext" -> extension;
                    case "format" -> format;
                    default -> hashes.computeIfAbsent(token.group(), first -> placeholder(identity, token.group(2)));
                }));
        String name = checked(usual);
        for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
            name = checked(usual).replaceFirst("(\\.[^./]*)?$", n + "$1");
        }
        return name;
    }

    /** Without any leading {@code ./}, and certain to lie inside the output's folder. */
    public static String checked(String name) {
        String plain = name.replace('\\', '/').replaceAll("(?<![^/])\\./+", "");
        if (plain.isEmpty() || plain.matches("(?s)/.*|\\w:.*|(.*/)?\\.\\.(/.*)?|.*/|.*\0.*")) {
            throw new DiagnosticException(
                    name,
                    "this name of an output file leads out of the output's folder",
                    "use a path that is neither absolute nor has \"..\" in it.");
        }
        return plain;
    }

    /** Each placeholder in a text, as often as it is there. */
    List<String> placeholdersIn(String text) {
        List<String> found = new ArrayList<>();
        for (int at = text.indexOf(MARK); at >= 0; at = text.indexOf(MARK, at + 1)) {
            String placeholder = placeholderAt(text, at);
            if (placeholder != null) {
                found.add(placeholder);
            }
        }
        return found;
    }

    /** Puts the start of its digest in the place of each placeholder that has one. */
    String fill(String text, Map<String, Digest> digests) {
        var filled = new StringBuilder(text);
        for (int at = text.indexOf(MARK); at >= 0; at = text.indexOf(MARK, at + 1)) {
            String placeholder = placeholderAt(text, at);
            Digest digest = placeholder == null ? null : digests.get(placeholder);
            if (placeholder != null && digest != null) {
                filled.replace(at, at + placeholder.length(), letters(digest).substring(0, placeholder.length()));
            }
        }
        return filled.toString();
    }

    private @Nullable String placeholderAt(String text, int at) {
        String known = placeholders.get(text.substring(at, Math.min(text.length(), at + SHORTEST)));
        return known != null && text.startsWith(known, at) ? known : null;
    }

    private String placeholder(String identity, @Nullable String askedLength) {
        int length = askedLength == null
                ? USUAL_LENGTH
                : Math.max(SHORTEST, Math.min(LONGEST, Integer.parseInt(askedLength)));
        for (Digest digest = Digest.of(identity); ; digest = Digest.of(digest.hex())) {
            String placeholder = (MARK + letters(digest)).substring(0, length);
            if (placeholders.putIfAbsent(placeholder.substring(0, SHORTEST), placeholder) == null) {
                return placeholder;
            }
        }
    }

    private static String letters(Digest digest) {
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(HexFormat.of().parseHex(digest.hex()));
    }
}
