package dev.hearth.transform.syntax;

import dev.hearth.transform.syntax.Tokens.TokenType;
import java.util.Optional;

/**
 * A function in compiled code, by token.
 *
 * @param first {@code async}, {@code function} or an arrow's parameters; for a method, its parameters
 * @param body its opening brace, or the first token of an arrow's expression
 */
public record FunctionSpan(Form form, int first, int body, int last) {
    /** How it is written. */
    public enum Form {
        KEYWORD,
        ARROW,
        METHOD
    }

    /** The innermost function whose body holds a token; empty at the top level. */
    public static Optional<FunctionSpan> around(Tokens tokens, int token) {
        for (int inner = token; inner != Tokens.NONE; inner = tokens.parent(inner)) {
            int arrow = arrowBefore(tokens, inner);
            Optional<FunctionSpan> found =
                    arrow != Tokens.NONE ? Optional.of(ofArrow(tokens, arrow)) : withBody(tokens, tokens.parent(inner));
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** The function expression that starts at a token, if one does. */
    public static Optional<FunctionSpan> startingAt(Tokens tokens, int first) {
        int head = tokens.is(first, "async") ? first + 1 : first;
        if (tokens.is(head, "function")) {
            int parameters = tokens.is(head + 1, '(') ? head + 1 : head + 2;
            return withBody(tokens, tokens.partner(parameters) + 1);
        }
        int arrow = tokens.partner(head) + 1;
        return tokens.is(arrow, "=>") ? Optional.of(ofArrow(tokens, arrow)) : Optional.empty();
    }

    /** The arrow whose bare expression holds the token, looking no further than the brackets around it. */
    private static int arrowBefore(Tokens tokens, int token) {
        int parent = tokens.parent(token);
        for (int i = token - 1; i > parent && !tokens.isAny(i, ",;"); i = Math.min(i, tokens.partner(i)) - 1) {
            if (tokens.is(i, "=>")
                    && tokens.type(i + 1) != TokenType.OPEN_BLOCK
                    && tokens.endOfExpression(i + 1) >= token) {
                return i;
            }
        }
        return Tokens.NONE;
    }

    private static FunctionSpan ofArrow(Tokens tokens, int arrow) {
        int body = arrow + 1;
        int last = tokens.type(body) == TokenType.OPEN_BLOCK ? tokens.partner(body) : tokens.endOfExpression(body);
        return new FunctionSpan(Form.ARROW, withAsync(tokens, tokens.partner(arrow - 1)), body, last);
    }

    private static Optional<FunctionSpan> withBody(Tokens tokens, int brace) {
        if (tokens.type(brace) != TokenType.OPEN_BLOCK) {
            return Optional.empty();
        }
        if (tokens.is(brace - 1, "=>")) {
            return Optional.of(ofArrow(tokens, brace - 1));
        }
        if (!tokens.is(brace - 1, ')')) {
            return Optional.empty();
        }
        int parameters = tokens.partner(brace - 1);
        int keyword = parameters - 1;
        keyword -= tokens.type(keyword) == TokenType.NAME && !tokens.is(keyword, "function") ? 1 : 0;
        keyword -= tokens.is(keyword, '*') ? 1 : 0;
        if (tokens.is(keyword, "function")) {
            return Optional.of(
                    new FunctionSpan(Form.KEYWORD, withAsync(tokens, keyword), brace, tokens.partner(brace)));
        }
        TokenType holder = tokens.type(tokens.parent(brace));
        return holder == TokenType.OPEN_OBJECT || holder == TokenType.OPEN_CLASS
                ? Optional.of(new FunctionSpan(Form.METHOD, parameters, brace, tokens.partner(brace)))
                : Optional.empty();
    }

    private static int withAsync(Tokens tokens, int first) {
        return tokens.is(first - 1, "async") ? first - 1 : first;
    }
}
