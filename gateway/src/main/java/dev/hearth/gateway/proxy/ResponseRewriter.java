package dev.hearth.gateway.proxy;

import dev.hearth.protocol.settings.ServerSettings;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes a back end's cookies and redirects fit the address that the browser uses. */
record ResponseRewriter(ServerSettings.ProxyRewrites rewrites, ProxyTarget target, String ownAuthority) {
    private static final Pattern DOMAIN = Pattern.compile("(?i)(;\\s*domain=)([^;]*)");
    private static final Pattern PATH = Pattern.compile("(?i)(;\\s*path=)([^;]*)");
    private static final Pattern LOCATION = Pattern.compile("(?i)(https?)://([^/?#]*)(.*)");

    void rewrite(MultiMap headers) {
        List<String> cookies = headers.getAll(HttpHeaders.SET_COOKIE).stream()
                .map(this::cookie)
                .toList();
        if (!cookies.isEmpty()) {
            headers.set("set-cookie", cookies);
        }
        String location = headers.get(HttpHeaders.LOCATION);
        if (location != null) {
            headers.set(HttpHeaders.LOCATION, location(location));
        }
    }

    private String cookie(String cookie) {
        return replaced(PATH, replaced(DOMAIN, cookie, rewrites.cookieDomains()), rewrites.cookiePaths());
    }

    /** A redirect to any other host than the back end's stays as it is. */
    private String location(String url) {
        Matcher parts = LOCATION.matcher(url);
        if (!parts.matches() || !parts.group(2).equalsIgnoreCase(target.authority())) {
            return url;
        }
        String host = rewrites.redirectHost().equals("*") ? ownAuthority : rewrites.redirectHost();
        return (rewrites.redirectProtocol().isEmpty() ? parts.group(1) : rewrites.redirectProtocol()) + "://"
                + (host.isEmpty() ? parts.group(2) : host) + parts.group(3);
    }

    private static String replaced(Pattern attribute, String cookie, Map<String, String> replacements) {
        return attribute.matcher(cookie).replaceFirst(found -> {
            String value = replacements.getOrDefault(found.group(2), replacements.getOrDefault("*", found.group(2)));
            return value.isEmpty() ? "" : Matcher.quoteReplacement(found.group(1) + value);
        });
    }
}
