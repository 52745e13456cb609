package dev.hearth.cache.hub;

import static java.util.stream.Collectors.groupingBy;

import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.HubMessages.Refusal;
import dev.hearth.protocol.cache.HubMessages.Role;
import dev.hearth.protocol.cache.HubMessages.Secret;
import dev.hearth.protocol.cache.HubMessages.Token;
import io.vertx.core.json.JsonObject;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The hub's tokens, filed in the ledger under the digest of their secret. The secret itself is never kept. */
final class TokenRegistry {
    private static final String PREFIX = "token/";
    private static final String FIRST_NAME = "admin";
    private static final String CREATED_AT = "createdAt";
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._@ -]{0,63}");
    private static final int SECRET_BYTES = 24;

    private final Ledger ledger;
    private final SecureRandom random = new SecureRandom();

    TokenRegistry(Ledger ledger) {
        this.ledger = ledger;
    }

    /**
     * Makes the given secret that of the token "admin", unless it was revoked. With none given and no admin yet, it
     * returns a new one.
     */
    Optional<Secret> ensureAdmin(@Nullable String given) {
        return ledger.exclusively(() -> {
            if (given == null) {
                boolean hasAdmin = live().stream().anyMatch(token -> token.role() == Role.ADMIN);
                return hasAdmin ? Optional.empty() : Optional.of(replaceAdmin(newSecret()));
            }
            var secret = new Secret(given);
            boolean isAdmin = authenticate(secret)
                    .filter(token -> token.role() == Role.ADMIN)
                    .isPresent();
            if (!isAdmin && !isRevoked(secret)) {
                replaceAdmin(secret);
            }
            return Optional.empty();
        });
    }

    boolean isRevoked(Secret secret) {
        return ledger.get(keyOf(secret)).filter(record -> !isLive(record)).isPresent();
    }

    /**
     * Gives the spans in which a name had no valid token. Only a member that was cut off from the revocation can have
     * taken entries in one, and those must not outlive the merge.
     */
    static List<Purge> lapses(Ledger ledger) {
        List<Purge> lapses = new ArrayList<>();
        ledger.startingWith(PREFIX).values().stream()
                .collect(groupingBy(record -> record.getString("name")))
                .forEach((name, records) -> records.stream()
                        .filter(record -> !isLive(record))
                        .map(Ledger::writtenAt)
                        .forEach(revokedAt -> lapses.add(new Purge(
                                new Filter("", "", "", name), revokedAt + 1, nextValid(records, revokedAt) - 1))));
        return lapses;
    }

    private static long nextValid(List<JsonObject> records, long after) {
        return records.stream()
                .filter(record -> isLive(record) || Ledger.writtenAt(record) > after)
                .mapToLong(record -> isLive(record) ? Ledger.writtenAt(record) : record.getLong(CREATED_AT, 0L))
                .min()
                .orElse(Long.MAX_VALUE);
    }

    Optional<Token> authenticate(Secret secret) {
        return ledger.get(keyOf(secret)).filter(TokenRegistry::isLive).map(TokenRegistry::toToken);
    }

    List<Token> list() {
        ledger.sync();
        return live();
    }

    private List<Token> live() {
        return ledger.startingWith(PREFIX).values().stream()
                .filter(TokenRegistry::isLive)
                .map(TokenRegistry::toToken)
                .sorted(Comparator.comparing(Token::name))
                .toList();
    }

    Secret create(String name, Role role) {
        if (!NAME.matcher(name).matches()) {
            throw Refusal.MALFORMED.because(
                    "that is no name for a token", "use up to 64 letters, digits, spaces and the signs . _ @ -");
        }
        return ledger.exclusively(() -> {
            if (live().stream().anyMatch(token -> token.name().equals(name))) {
                throw Refusal.CONFLICT.because(
                        "there is a token named \"" + name + "\" already", "revoke it first, or pick another name.");
            }
            return file(newSecret(), name, role);
        });
    }

    Nothing revoke(String name) {
        return ledger.exclusively(() -> {
            List<Token> tokens = live();
            if (tokens.stream().noneMatch(token -> token.name().equals(name))) {
                throw Refusal.NOT_FOUND.because(
                        "no token is named \"" + name + "\"", "list the tokens to find its name.");
            }
            if (tokens.stream()
                    .noneMatch(
                            token -> token.role() == Role.ADMIN && !token.name().equals(name))) {
                throw Refusal.CONFLICT.because("that is the last admin token", "create another one first.");
            }
            strike(name);
            return Nothing.NOTHING;
        });
    }

    private Secret replaceAdmin(Secret secret) {
        strike(FIRST_NAME);
        return file(secret, FIRST_NAME, Role.ADMIN);
    }

    private void strike(String name) {
        ledger.startingWith(PREFIX).forEach((key, record) -> {
            if (isLive(record) && record.getString("name").equals(name)) {
                ledger.put(key, record.put(CREATED_AT, Ledger.writtenAt(record)).put(Ledger.REVOKED, true));
            }
        });
    }

    private Secret file(Secret secret, String name, Role role) {
        ledger.put(keyOf(secret), JsonObject.of("name", name, "role", role.label()));
        return secret;
    }

    private Secret newSecret() {
        byte[] bytes = new byte[SECRET_BYTES];
        random.nextBytes(bytes);
        return new Secret("hearth_" + HexFormat.of().formatHex(bytes));
    }

    private static String keyOf(Secret secret) {
        return PREFIX + Digest.of(secret.text()).hex();
    }

    private static boolean isLive(JsonObject record) {
        return !record.getBoolean(Ledger.REVOKED, false);
    }

    private static Token toToken(JsonObject record) {
        Role role = Role.parse(record.getString("role")).orElse(Role.READ);
        return new Token(record.getString("name"), role, Ledger.writtenAt(record));
    }
}
