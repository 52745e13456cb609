package dev.hearth.protocol.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP side.
 *
 * @param allowedHosts names beyond localhost; a leading dot allows subdomains, and {@code *} allows all
 * @param corsOrigins origins beyond localhost that may read responses
 * @param open the path to open in a browser at start
 * @param allowedFolders if not empty, these replace the workspace as the folders that may be served
 * @param deniedFiles globs of further files that are never served
 * @param origin what the URLs of assets start with, for pages that another server renders; or empty
 */
public record ServerSettings(
        String host,
        int port,
        boolean strictPort,
        @Nullable Https https,
        @Nullable String open,
        List<String> allowedHosts,
        List<TextPattern> corsOrigins,
        Map<String, String> headers,
        List<ProxyRule> proxy,
        boolean hotUpdates,
        boolean overlay,
        List<Path> allowedFolders,
        List<String> deniedFiles,
        String origin,
        HmrAddress hmr) {

    public static final ServerSettings DEFAULTS = new ServerSettings(
            "127.0.0.1",
            5173,
            false,
            null,
            null,
            List.of(),
            List.of(),
            Map.of(),
            List.of(),
            true,
            true,
            List.of(),
            List.of());

    /** For a server that renders its own pages, and that they reach directly. */
    public ServerSettings(
            String host,
            int port,
            boolean strictPort,
            @Nullable Https https,
            @Nullable String open,
            List<String> allowedHosts,
            List<TextPattern> corsOrigins,
            Map<String, String> headers,
            List<ProxyRule> proxy,
            boolean hotUpdates,
            boolean overlay,
            List<Path> allowedFolders,
            List<String> deniedFiles) {
        this(
                host,
                port,
                strictPort,
                https,
                open,
                allowedHosts,
                corsOrigins,
                headers,
                proxy,
                hotUpdates,
                overlay,
                allowedFolders,
                deniedFiles,
                "",
                HmrAddress.OWN);
    }

    /** Where a page opens its HMR socket. A part that is empty, or 0, is that of the client script's own URL. */
    public record HmrAddress(String protocol, String host, int port, String path) {
        public static final HmrAddress OWN = new HmrAddress("", "", 0, "");
    }

    /**
     * What the proxy changes besides the path.
     *
     * @param cookieDomains the new domain for each old one, where {@code *} is any and an empty one drops the attribute
     * @param cookiePaths the same for paths
     * @param redirectHost replaces the back end's host in a redirect; {@code *} stands for the request's own
     * @param forwardedHeaders whether the back end gets {@code X-Forwarded-For} and its kin
     */
    public record ProxyRewrites(
            Map<String, String> cookieDomains,
            Map<String, String> cookiePaths,
            String redirectHost,
            String redirectProtocol,
            boolean forwardedHeaders) {
        public static final ProxyRewrites NONE = new ProxyRewrites(Map.of(), Map.of(), "", "", false);
    }

    /** Both in PEM. */
    public record Https(String certificate, String key) {}

    /**
     * One entry of {@code server.proxy}.
     *
     * @param context a path prefix, or a regular expression if it starts with {@code ^}
     * @param rewrite the handle of the config's function, for {@code ConfigMessages.CALL}
     */
    public record ProxyRule(
            String context,
            String target,
            boolean changeOrigin,
            boolean webSockets,
            boolean verifyCertificate,
            Map<String, String> headers,
            @Nullable String rewrite,
            ProxyRewrites rewrites) {
        public ProxyRule(
                String context,
                String target,
                boolean changeOrigin,
                boolean webSockets,
                boolean verifyCertificate,
                Map<String, String> headers,
                @Nullable String rewrite) {
            this(context, target, changeOrigin, webSockets, verifyCertificate, headers, rewrite, ProxyRewrites.NONE);
        }
    }
}
