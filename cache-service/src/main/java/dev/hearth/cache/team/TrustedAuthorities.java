package dev.hearth.cache.team;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Java's own certificate authorities, and those in the PEM files that the environment names. */
final class TrustedAuthorities {
    private static final List<String> VARIABLES = List.of("HEARTH_TEAM_CA", "NODE_EXTRA_CA_CERTS", "SSL_CERT_FILE");

    private TrustedAuthorities() {}

    static SSLSocketFactory socketFactory(Map<String, String> environment) {
        List<Certificate> trusted = new ArrayList<>();
        for (String variable : VARIABLES) {
            String file = environment.getOrDefault(variable, "");
            if (!file.isEmpty()) {
                trusted.addAll(read(variable, file));
            }
        }
        try {
            return trusted.isEmpty() ? HttpsURLConnection.getDefaultSSLSocketFactory() : trusting(trusted);
        } catch (GeneralSecurityException | IOException e) {
            throw new HubException("was not asked, as TLS cannot be set up (" + e + ")", "check the Java runtime.");
        }
    }

    private static Collection<? extends Certificate> read(String variable, String file) {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            return CertificateFactory.getInstance("X.509").generateCertificates(in);
        } catch (IOException | GeneralSecurityException | InvalidPathException e) {
            throw new HubException(
                    "was not asked, as no certificate can be read from " + file,
                    "point " + variable + " at a PEM file.");
        }
    }

    private static SSLSocketFactory trusting(List<Certificate> trusted) throws GeneralSecurityException, IOException {
        var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init((KeyStore) null);
        for (TrustManager manager : factory.getTrustManagers()) {
            if (manager instanceof X509TrustManager standard) {
                trusted.addAll(List.of(standard.getAcceptedIssuers()));
            }
        }
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (int i = 0; i < trusted.size(); i++) {
            store.setCertificateEntry("authority-" + i, trusted.get(i));
        }
        factory.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, factory.getTrustManagers(), null);
        return context.getSocketFactory();
    }
}
