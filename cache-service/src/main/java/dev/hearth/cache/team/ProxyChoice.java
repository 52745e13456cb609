package dev.hearth.cache.team;

import java.net.Authenticator;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The proxy that {@code https_proxy}, {@code http_proxy}, {@code all_proxy} and {@code no_proxy} give for a URL. */
record ProxyChoice(Proxy proxy, @Nullable Authenticator login) {
    private static final ProxyChoice DIRECT = new ProxyChoice(Proxy.NO_PROXY, null);

    static ProxyChoice of(URI url, Map<String, String> environment) {
        String setting = variable(environment, url.getScheme() + "_proxy");
        setting = setting.isEmpty() ? variable(environment, "all_proxy") : setting;
        if (setting.isEmpty() || isExempt(url, variable(environment, "no_proxy"))) {
            return DIRECT;
        }
        try {
            URI proxy = new URI(setting.contains("://") ? setting : "http://" + setting).parseServerAuthority();
            boolean socks = proxy.getScheme().startsWith("socks");
            int port = proxy.getPort() >= 0 ? proxy.getPort() : socks ? 1080 : 80;
            return new ProxyChoice(
                    new Proxy(socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP, new InetSocketAddress(proxy.getHost(), port)),
                    proxy.getUserInfo() == null ? null : loginAs(proxy.getUserInfo()));
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new HubException(
                    "was not asked, as the proxy variable holds no URL", "write it as http://proxy.example:3128.");
        }
    }

    private static String variable(Map<String, String> environment, String name) {
        return environment
                .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
                .strip();
    }

    private static boolean isExempt(URI url, String exemptions) {
        String authority = url.getAuthority().toLowerCase(Locale.ROOT);
        String host = authority.replaceFirst(":\\d+$", "");
        if (host.equals("localhost") || host.equals("[::1]") || host.matches("127(\\.\\d+){3}")) {
            return true;
        }
        for (String entry : exemptions.toLowerCase(Locale.ROOT).split("[,\\s]+", -1)) {
            String name = entry.replaceFirst("^\\*?\\.", "");
            String subject = name.matches(".*:\\d+") ? authority : host;
            if (entry.equals("*") || (!name.isEmpty() && (subject.equals(name) || subject.endsWith("." + name)))) {
                return true;
            }
        }
        return false;
    }

    private static Authenticator loginAs(String userInfo) {
        // By default the JDK keeps a password back from a proxy that tunnels HTTPS, even one given for that very use.
        System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
        String[] parts = userInfo.split(":", 2);
        return new Authenticator() {
            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                return getRequestorType() == RequestorType.PROXY
                        ? new PasswordAuthentication(parts[0], (parts.length > 1 ? parts[1] : "").toCharArray())
                        : null;
            }
        };
    }
}
