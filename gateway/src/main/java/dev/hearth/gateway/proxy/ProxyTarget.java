package dev.hearth.gateway.proxy;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The URL of a back end. It is read by hand, as {@code URI} refuses the underscores that container names have.
 *
 * @param port -1 for the scheme's own
 * @param path without a closing slash
 */
record ProxyTarget(boolean isSecure, String host, int port, String path) {
    private static final Pattern URL =
            Pattern.compile("(?i)(?:http|ws)(s?)://(?:[^/@]*@)?([\\w.-]+|\\[[\\p{XDigit}:.]+])"
                    + "(?::(\\d{1,5}))?(/[^?#\\s]*)?(?:[?#].*)?");

    static ProxyTarget parse(String url) {
        Matcher parts = URL.matcher(url);
        if (!parts.matches()) {
            throw new DiagnosticException(
                    "server.proxy", "the target \"" + url + "\" is not a URL", "write it as http://localhost:3000.");
        }
        return new ProxyTarget(
                !parts.group(1).isEmpty(),
                parts.group(2),
                parts.group(3) == null ? -1 : Integer.parseInt(parts.group(3)),
                requireNonNullElse(parts.group(4), "").replaceFirst("/$", ""));
    }

    int effectivePort() {
        return port > 0 ? port : isSecure ? 443 : 80;
    }

    String authority() {
        return port > 0 ? host + ":" + port : host;
    }
}
