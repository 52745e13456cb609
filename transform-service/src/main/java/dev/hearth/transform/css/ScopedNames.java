package dev.hearth.transform.css;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.json.JsonObject;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names that one CSS module's classes get: esbuild's, or those that {@code generateScopedName} describes. */
final class ScopedNames {
    private static final String PLACEHOLDER = "hearthlocal";
    private static final Pattern MARKED = Pattern.compile(PLACEHOLDER + "_((?:[\\w-]|[^\\x00-\\x7F]|\\\\.)++)");
    private static final Pattern MARKED_IN_LIST = Pattern.compile(PLACEHOLDER + "_(\\S++)");
    private static final Pattern PART =
            Pattern.compile("\\[(name|folder|path|local|(?:\\w+:)?(?:content)?hash((?::\\w+)*))]");

    private final String file;
    private final Digest identity;
    private final String template;

    /** {@code options} is {@code css.modules}. */
    ScopedNames(JsonObject options, Job job) {
        this.file = job.name();
        this.identity = Digest.ofParts(
                options.getString("hashPrefix", "") + file,
                job.id().parameter("index").orElse(""));
        this.template = options.getString("generateScopedName", "");
    }

    /** What esbuild is to put before each name. */
    String prefix() {
        String stem = file.replaceFirst(".*/", "").replaceFirst("\\..*", "").replaceAll("\\W", "_");
        return template.isEmpty() ? stem + "_" + identity.hex().substring(0, 6) : PLACEHOLDER;
    }

    /** All that decides the names. */
    String key() {
        return template.isEmpty() ? prefix() : template + identity.hex();
    }

    String inSheet(String css) {
        return template.isEmpty() ? css : renamed(MARKED, css, true);
    }

    /** In names with spaces between them, as a script gets them. */
    String inList(String names) {
        return template.isEmpty() ? names : renamed(MARKED_IN_LIST, names, false);
    }

    private String renamed(Pattern marked, String text, boolean isEscaped) {
        return marked.matcher(text).replaceAll(found -> {
            String local = isEscaped ? found.group(1).replaceAll("\\\\(.)", "$1") : found.group(1);
            String name = PART.matcher(template).replaceAll(part -> Matcher.quoteReplacement(valueOf(part, local)));
            // So that it needs no escapes, and is the same in the sheet and in the script.
            return name.replaceAll("[^\\w\\x80-\\x{10FFFF}-]", "-").replaceFirst("^(?=-?\\d|--)", "_");
        });
    }

    private String valueOf(MatchResult part, String local) {
        String folders = file.substring(0, file.lastIndexOf('/') + 1);
        return switch (part.group(1)) {
            case "local" -> local;
            case "name" -> file.substring(folders.length()).replaceFirst("\\.\\w+$", "");
            case "path" -> folders;
            case "folder" -> folders.replaceFirst("/$", "").replaceFirst(".*/", "");
            default -> hash(local, part.group(2));
        };
    }

    /** The format is as in {@code :base64:5}. */
    private String hash(String local, String format) {
        String hex = Digest.ofParts(identity.hex(), local).hex();
        String whole = format.contains("base64")
                ? Base64.getUrlEncoder()
                        .withoutPadding()
                        .encodeToString(HexFormat.of().parseHex(hex))
                : hex;
        String length = format.substring(format.lastIndexOf(':') + 1);
        return whole.substring(0, Math.min(whole.length(), length.matches("\\d{1,3}") ? Integer.parseInt(length) : 16));
    }
}
