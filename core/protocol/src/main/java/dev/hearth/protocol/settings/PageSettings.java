package dev.hearth.protocol.settings;

import dev.hearth.protocol.files.UrlPaths;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What pages are given when they are linked. None of it is compiled in, so none of it reaches a cache.
 *
 * @param base ends with a slash, and starts with one too unless a build has a relative base or a full URL
 * @param fallback the page, relative to the root, that answers a client-side route; null for none
 * @param env the prefixed variables, which join {@code import.meta.env}
 * @param define dotted global names, each with the JavaScript expression that is its value
 * @param cspNonce the nonce that scripts and styles get, or empty
 */
public record PageSettings(
        String base,
        @Nullable Path publicDir,
        @Nullable String fallback,
        PackMode pack,
        Map<String, String> env,
        Map<String, String> define,
        String cspNonce) {
    public PageSettings(
            String base,
            @Nullable Path publicDir,
            @Nullable String fallback,
            PackMode pack,
            Map<String, String> env,
            Map<String, String> define) {
        this(base, publicDir, fallback, pack, env, define, "");
    }

    /** A relative base, or the origin of a full URL, means something only in a build. */
    public static String servedBase(String written) {
        String path = written.startsWith(".") ? "" : written.replaceFirst("^(https?:)?//[^/]*", "");
        String encoded =
                UrlPaths.decode(path).filter(path::equals).map(UrlPaths::encode).orElse(path);
        return ("/" + encoded + "/").replaceAll("/+", "/");
    }

    public static String builtBase(String written) {
        if (written.isEmpty() || written.startsWith(".")) {
            return "./";
        }
        return written.matches("(\\w+:)?//.*") ? written.replaceFirst("/*$", "/") : servedBase(written);
    }
}
