package dev.hearth.plugin.config;

import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.SealedFile;
import dev.hearth.protocol.settings.ServerSettings.Https;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The certificate of a server whose config names none. It is kept in the cache folder, which no page can read, so that
 * a browser's exception for it outlasts a restart.
 */
final class OwnCertificate {
    private static final int FORMAT = 1;
    /** Browsers refuse a certificate that lasts much longer. */
    private static final Duration LIFE = Duration.ofDays(365);

    private static final Duration RENEWAL_MARGIN = Duration.ofDays(7);

    private record Kept(List<String> names, long expiresAtSecond, Https https) {}

    private OwnCertificate() {}

    /** It makes a new one if the kept one lacks a host, or is about to expire. */
    static Https in(Path cacheDir, List<String> hosts, Instant now) {
        Set<String> names = new TreeSet<>(List.of("localhost", "*.localhost", "127.0.0.1", "::1"));
        for (String host : hosts) {
            if (host.startsWith(".")) {
                names.addAll(List.of(host.substring(1), "*" + host));
            } else if (!Set.of("*", "0.0.0.0", "::").contains(host)) {
                names.add(host);
            }
        }
        Path file = cacheDir.resolve("certificate");
        return SealedFile.read(
                        file, FORMAT, in -> new Kept(in.list(in::text), in.number(), new Https(in.text(), in.text())))
                .filter(kept -> kept.names().containsAll(names)
                        && now.plus(RENEWAL_MARGIN).getEpochSecond() < kept.expiresAtSecond())
                .map(Kept::https)
                .orElseGet(() -> renew(file, names, now));
    }

    private static Https renew(Path file, Set<String> names, Instant now) {
        try {
            Https https = SelfSigned.make(names, now.minus(Duration.ofDays(1)), now.plus(LIFE));
            var out = new ByteWriter();
            out.list(names, out::text);
            out.number(now.plus(LIFE).getEpochSecond())
                    .text(https.certificate())
                    .text(https.key());
            SealedFile.write(file, FORMAT, out);
            return https;
        } catch (GeneralSecurityException | IOException e) {
            throw new DiagnosticException(
                    file.toString(),
                    "cannot make a certificate: " + e,
                    "check the folder's permissions, or give server.https a cert and a key.");
        }
    }
}
