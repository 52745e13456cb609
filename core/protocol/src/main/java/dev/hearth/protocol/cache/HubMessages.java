package dev.hearth.protocol.cache;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the hub's gateway asks of its cache-service. Batches pass through the gateway as bytes that it never reads. */
public final class HubMessages {
    /** The media type of a batch. Its number changes with the format. */
    public static final String BATCH_TYPE = "application/vnd.hearth.batch.v1";

    /** The response header that tells a laptop what its token may do. */
    public static final String ROLE_HEADER = "hearth-role";

    public static final int MAX_BATCH_BYTES = 32 << 20;

    public static final Address<Secret, Caller> AUTHENTICATE =
            new Address<>("hub.authenticate", Secret.class, Caller.class);
    public static final Address<NewToken, Secret> CREATE_TOKEN =
            new Address<>("hub.create-token", NewToken.class, Secret.class);
    public static final Address<Nothing, Tokens> LIST_TOKENS =
            new Address<>("hub.list-tokens", Nothing.class, Tokens.class);
    public static final Address<Revocation, Nothing> REVOKE_TOKEN =
            new Address<>("hub.revoke-token", Revocation.class, Nothing.class);

    /** From a laptop's fetch request to the keys that it should be sent. */
    public static final Address<Bytes, Keys> PLAN = new Address<>("hub.plan", Bytes.class, Keys.class);

    /** The frames that hold those of the entries that exist. */
    public static final Address<Keys, Bytes> READ = new Address<>("hub.read", Keys.class, Bytes.class);

    /** Answered once the entries are on disk, and in the map with their backups. */
    public static final Address<Upload, Nothing> WRITE = new Address<>("hub.write", Upload.class, Nothing.class);

    /** Notes the keys that a session has used, and answers with those that the hub lacks. */
    public static final Address<Bytes, Bytes> REPORT = new Address<>("hub.report", Bytes.class, Bytes.class);

    private HubMessages() {}

    /** Each may do all that the ones before it may. */
    public enum Role {
        READ,
        WRITE,
        ADMIN;

        public static Optional<Role> parse(String text) {
            return Stream.of(values()).filter(role -> role.label().equals(text)).findFirst();
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        public boolean allows(Role needed) {
            return compareTo(needed) >= 0;
        }
    }

    /** Why a request is turned down. It crosses the bus as the place of a diagnostic. */
    public enum Refusal {
        MALFORMED,
        NOT_FOUND,
        CONFLICT,
        TOO_LARGE;

        public DiagnosticException because(String problem, String fix) {
            return new DiagnosticException(name(), problem, fix);
        }

        public static Optional<Refusal> of(Diagnostic diagnostic) {
            return Stream.of(values())
                    .filter(refusal -> refusal.name().equals(diagnostic.place().file()))
                    .findFirst();
        }
    }

    public record Secret(String text) {
        @Override
        public String toString() {
            return "a secret";
        }
    }

    public record Token(String name, Role role, long createdAt) {}

    /** @param token null if the secret is nobody's */
    public record Caller(@Nullable Token token) {}

    public record NewToken(String name, Role role) {}

    public record Tokens(List<Token> tokens) {}

    public record Revocation(String name) {}

    public record Keys(List<Digest> keys) {}

    public record Upload(String writer, Bytes batch) {}
}
