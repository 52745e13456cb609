package dev.hearth.transform.syntax;

import dev.hearth.protocol.module.Mark;
import dev.hearth.transform.syntax.Tokens.TokenType;
import java.util.Optional;
import java.util.Set;

/**
 * What part a name plays where it stands.
 *
 * <p>esbuild renames every inner variable that would shadow an outer one. So a name that equals an import's, and is
 * not a property, a label or a keyword, is that import: no scopes need tracking.
 */
public final class Names {
    public static final Set<String> DECLARATIONS = Set.of("const", "let", "var");

    private static final Set<String> MEMBER_MODIFIERS = Set.of("static", "get", "set", "async", "accessor");
    private static final Set<String> JUMPS = Set.of("break", "continue");
    private static final Set<String> BEFORE_STATEMENT = Set.of("else", "do");
    private static final Set<String> BINARY_WORDS = Set.of("in", "instanceof", "of");

    private Names() {}

    /** Whether it is a variable or an operator word, and not the name of a property or a label. */
    public static boolean standsAlone(Tokens tokens, int name) {
        if (tokens.followsDot(name) || tokens.isKeyword(name - 1, JUMPS)) {
            return false;
        }
        return switch (tokens.type(tokens.parent(name))) {
            case OPEN_OBJECT -> tokens.isAny(name - 1, "{,") ? isShorthand(tokens, name) : !namesMethod(tokens, name);
            case OPEN_CLASS ->
                !tokens.isAny(name - 1, "{;}")
                        && !tokens.isKeyword(name - 1, MEMBER_MODIFIERS)
                        && !namesMethod(tokens, name);
            default -> !isLabel(tokens, name);
        };
    }

    /** How a name that an import declares is used here; empty if it only looks like that import. */
    static Optional<Mark.Kind> useOfImport(Tokens tokens, int name) {
        if (!standsAlone(tokens, name) || isContextualKeyword(tokens, name)) {
            return Optional.empty();
        }
        if (isShorthand(tokens, name)) {
            return Optional.of(Mark.Kind.SHORTHAND);
        }
        boolean isCalled = tokens.is(name + 1, '(')
                || tokens.type(name + 1) == TokenType.TEMPLATE
                || tokens.type(name + 1) == TokenType.TEMPLATE_HEAD
                || (tokens.is(name + 1, "?.") && tokens.is(name + 2, '('));
        return Optional.of(isCalled && !tokens.is(name - 1, "new") ? Mark.Kind.CALL : Mark.Kind.READ);
    }

    private static boolean isShorthand(Tokens tokens, int name) {
        return tokens.type(tokens.parent(name)) == TokenType.OPEN_OBJECT
                && tokens.isAny(name - 1, "{,")
                && tokens.isAny(name + 1, ",}");
    }

    private static boolean namesMethod(Tokens tokens, int name) {
        return tokens.is(name + 1, '(') && tokens.type(tokens.partner(name + 1) + 1) == TokenType.OPEN_BLOCK;
    }

    private static boolean isLabel(Tokens tokens, int name) {
        return tokens.isTightColon(name + 1)
                && (name == 0
                        || tokens.isAny(name - 1, "{;})")
                        || tokens.isTightColon(name - 1)
                        || tokens.isKeyword(name - 1, BEFORE_STATEMENT));
    }

    /** Libraries do export {@code of} and {@code async}. */
    private static boolean isContextualKeyword(Tokens tokens, int name) {
        if (tokens.is(name, "of")) {
            return isForOf(tokens, name);
        }
        return tokens.is(name, "async")
                && (tokens.is(name + 1, '(')
                        ? tokens.is(tokens.partner(name + 1) + 1, "=>")
                        : tokens.type(name + 1) == TokenType.NAME && !tokens.isKeyword(name + 1, BINARY_WORDS));
    }

    /** Whether it is the keyword of a for-of loop: an {@code of} that follows what can be assigned to. */
    static boolean isForOf(Tokens tokens, int name) {
        if (!tokens.is(name, "of") || !tokens.is(tokens.parent(name), '(')) {
            return false;
        }
        return tokens.isAny(name - 1, "]}")
                || (tokens.type(name - 1) == TokenType.NAME
                        && !tokens.isKeyword(name - 1, Lexer.BEFORE_EXPRESSION)
                        && !tokens.isKeyword(name - 1, DECLARATIONS)
                        && (!tokens.is(name - 1, "of") || tokens.isKeyword(name - 2, DECLARATIONS)));
    }
}
