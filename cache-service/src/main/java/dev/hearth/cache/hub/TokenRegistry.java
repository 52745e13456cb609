package dev.hearth.cache.hub;

import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.HubMessages.Refusal;
import dev.hearth.protocol.cache.HubMessages.Role;
import dev.hearth.protocol.cache.HubMessages.Secret;
import dev.hearth.protocol.cache.HubMessages.Token;
import io.vertx.core.json.JsonObject;
import java.security.SecureRandom;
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
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._@ -]{0,63}");
    private static final int SECRET_BYTES = 24;

    private final Ledger ledger;
    private final SecureRandom random = new SecureRandom();

    TokenRegistry(Ledger ledger) {
        this.ledger = ledger;
    }

    /** Makes the given secret that of the token "admin". With none given and no admin yet, returns a new one. */
    Optional<Secret> ensureAdmin(@Nullable String given) {
        return ledger.exclusively(() -> {
            if (given == null) {
                boolean hasAdmin = list().stream().anyMatch(token -> token.role() == Role.ADMIN);
                return hasAdmin ? Optional.empty() : Optional.of(replaceAdmin(newSecret()));
            }
            if (authenticate(new Secret(given))
                    .filter(token -> token.role() == Role.ADMIN)
                    .isEmpty()) {
                replaceAdmin(new Secret(given));
            }
            return Optional.empty();
        });
    }

    Optional<Token> authenticate(Secret secret) {
        return ledger.get(keyOf(secret)).filter(TokenRegistry::isLive).map(TokenRegistry::toToken);
    }

    List<Token> list() {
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
            if (list().stream().anyMatch(token -> token.name().equals(name))) {
                throw Refusal.CONFLICT.because(
                        "there is a token named \"" + name + "\" already", "revoke it first, or pick another name.");
            }
            return file(newSecret(), name, role);
        });
    }

    Nothing revoke(String name) {
        return ledger.exclusively(() -> {
            List<Token> tokens = list();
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
                ledger.put(key, record.put("revoked", true));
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
        return !record.getBoolean("revoked", false);
    }

    private static Token toToken(JsonObject record) {
        Role role = Role.parse(record.getString("role")).orElse(Role.READ);
        return new Token(record.getString("name"), role, Ledger.writtenAt(record));
    }
}
