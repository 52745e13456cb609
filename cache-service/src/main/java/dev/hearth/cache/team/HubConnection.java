package dev.hearth.cache.team;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.cache.HubMessages.Role;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Blocking HTTP to a hub, for any thread. It uses the JDK's oldest client because that loads fastest in a cold JVM,
 * where a teammate's first request is on the path to the first page.
 */
public final class HubConnection {
    private static final String JSON_TYPE = "application/json";
    private static final int MAX_JSON_BYTES = 128 << 20;
    private static final int MAX_PROBLEM_BYTES = 4096;

    private final HubAddress team;
    private final Map<String, String> environment;
    private final AtomicLong requests = new AtomicLong();
    private volatile @Nullable Role role;
    private @Nullable SSLSocketFactory sockets;

    /** Takes in a successful response's body. */
    public interface BodyReader<T> {
        T read(InputStream body) throws IOException;
    }

    /** @param environment for the proxy and certificate variables */
    public HubConnection(HubAddress team, Map<String, String> environment) {
        this.team = team;
        this.environment = environment;
    }

    /** The hub's URL, without any password in it. */
    public String name() {
        return team.url().toString().replaceFirst("//[^/]*@", "//").replaceFirst("/+$", "");
    }

    public long requests() {
        return requests.get();
    }

    /** Unknown until the hub has answered. */
    public @Nullable Role role() {
        return role;
    }

    /** @throws HubException whatever goes wrong */
    public <T> T postBatch(String route, byte[] body, int patienceMillis, BodyReader<T> reader) {
        return exchange("POST", "/team/" + route, HubMessages.BATCH_TYPE, body, patienceMillis, reader);
    }

    /** Calls a REST route below {@code /__hearth/api}. A response with no body gives an empty object. */
    public JsonObject call(String method, String route, @Nullable JsonObject body) {
        return call(method, route, body, 60_000);
    }

    public JsonObject call(String method, String route, @Nullable JsonObject body, int patienceMillis) {
        byte[] bytes = body == null ? null : body.toBuffer().getBytes();
        return exchange(method, route, JSON_TYPE, bytes, patienceMillis, in -> {
            byte[] reply = in.readNBytes(MAX_JSON_BYTES);
            return reply.length == 0 ? new JsonObject() : new JsonObject(Buffer.buffer(reply));
        });
    }

    private <T> T exchange(
            String method,
            String route,
            String type,
            byte @Nullable [] body,
            int patienceMillis,
            BodyReader<T> reader) {
        requests.incrementAndGet();
        try {
            HttpURLConnection http = open(method, route, patienceMillis);
            http.setRequestProperty("Accept", type);
            if (body != null) {
                http.setRequestProperty("Content-Type", type);
                http.setDoOutput(true);
                try (OutputStream out = http.getOutputStream()) {
                    out.write(body);
                }
            }
            check(http, type);
            try (InputStream in = http.getInputStream()) {
                return reader.read(in);
            }
        } catch (java.net.SocketTimeoutException e) {
            throw HubException.slow();
        } catch (SSLException e) {
            throw new HubException(
                    "has no certificate that is trusted here (" + e.getMessage() + ")",
                    "name your company's certificate authority, a PEM file, in HEARTH_TEAM_CA.");
        } catch (IOException e) {
            String cause = e instanceof java.net.UnknownHostException ? "unknown host" : e.getMessage();
            throw new HubException("cannot be reached (" + cause + ")", "check the URL, the network and the hub.");
        } catch (MalformedDataException | DiagnosticException | DecodeException e) {
            throw new HubException("sent a damaged answer", "check for a proxy in between, and the hub's version.");
        }
    }

    private HttpURLConnection open(String method, String route, int patienceMillis) throws IOException {
        URI url = URI.create(name() + "/__hearth/api" + route);
        ProxyChoice proxy = ProxyChoice.of(url, environment);
        var http = (HttpURLConnection) url.toURL().openConnection(proxy.proxy());
        Authenticator login = proxy.login();
        if (login != null) {
            http.setAuthenticator(login);
        }
        if (http instanceof HttpsURLConnection https) {
            https.setSSLSocketFactory(sockets());
        }
        http.setRequestMethod(method);
        http.setConnectTimeout(patienceMillis);
        http.setReadTimeout(patienceMillis);
        // A redirect could carry the token to another host.
        http.setInstanceFollowRedirects(false);
        if (team.token() != null) {
            String token = team.token().strip();
            if (token.chars().anyMatch(Character::isISOControl)) {
                throw new HubException("was not asked, as the token has a line break", "correct HEARTH_TEAM_TOKEN.");
            }
            http.setRequestProperty("Authorization", "Bearer " + token);
        }
        return http;
    }

    private synchronized SSLSocketFactory sockets() {
        if (sockets == null) {
            sockets = TrustedAuthorities.socketFactory(environment);
        }
        return sockets;
    }

    private void check(HttpURLConnection http, String expectedType) throws IOException {
        int status = http.getResponseCode();
        String type = requireNonNullElse(http.getContentType(), "no content type");
        Role.parse(requireNonNullElse(http.getHeaderField(HubMessages.ROLE_HEADER), ""))
                .ifPresent(told -> role = told);
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
            throw new HubException(
                    team.token() == null ? "needs a token" : "refused the token",
                    "set HEARTH_TEAM_TOKEN to a valid token from the hub's admin.");
        }
        if (type.startsWith("application/problem+json") && http.getErrorStream() != null) {
            try (InputStream in = http.getErrorStream()) {
                var problem = new JsonObject(Buffer.buffer(in.readNBytes(MAX_PROBLEM_BYTES)));
                throw new HubException(
                        status,
                        "answered " + status + ": " + problem.getValue("detail"),
                        String.valueOf(problem.getValue("fix", "see the hub's log.")));
            }
        }
        boolean empty = status == HttpURLConnection.HTTP_NO_CONTENT && role != null;
        if (!empty && (status / 100 != 2 || !type.startsWith(expectedType))) {
            http.disconnect();
            throw new HubException(
                    "did not answer as a hub does (" + status + ", " + type + ")",
                    "check the URL, and for a sign-in page or a proxy in between.");
        }
    }
}
