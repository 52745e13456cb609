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
        List<String> deniedFiles) {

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
            @Nullable String rewrite) {}
}
