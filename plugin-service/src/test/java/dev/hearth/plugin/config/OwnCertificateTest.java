package dev.hearth.plugin.config;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.settings.ServerSettings.Https;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnCertificateTest {
    @TempDir
    Path cache;

    @Test
    void itIsSignedByItsOwnKeyForLoopbackAndTheAllowedHosts() throws Exception {
        Https https = OwnCertificate.in(cache, List.of("0.0.0.0", ".shop.test", "192.0.2.7"), Instant.now());
        var certificate = (X509Certificate) CertificateFactory.getInstance("X.509")
                .generateCertificate(
                        new ByteArrayInputStream(https.certificate().getBytes(US_ASCII)));
        certificate.verify(certificate.getPublicKey());
        certificate.checkValidity();
        assertThat(certificate.getBasicConstraints()).as("no authority").isNegative();
        assertThat(certificate.getSubjectAlternativeNames())
                .contains(
                        List.of(2, "localhost"),
                        List.of(2, "shop.test"),
                        List.of(7, "127.0.0.1"),
                        List.of(7, "192.0.2.7"))
                .doesNotContain(List.of(7, "0.0.0.0"));
    }

    @Test
    void itIsKeptUntilItLacksAHostNearsItsEndOrIsDamaged() throws Exception {
        Instant now = Instant.now();
        Https first = OwnCertificate.in(cache, List.of(), now);
        assertThat(OwnCertificate.in(cache, List.of("localhost"), now.plus(Duration.ofDays(300))))
                .isEqualTo(first);
        Https wider = OwnCertificate.in(cache, List.of("a.test"), now);
        Https later = OwnCertificate.in(cache, List.of(), now.plus(Duration.ofDays(360)));
        Files.writeString(cache.resolve("certificate"), "damaged");
        assertThat(List.of(first, wider, later, OwnCertificate.in(cache, List.of(), now)))
                .doesNotHaveDuplicates();
    }
}
