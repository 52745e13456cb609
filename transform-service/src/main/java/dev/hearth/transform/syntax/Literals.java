package dev.hearth.transform.syntax;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the values of literals in compiled code. */
public final class Literals {
    private static final int MAX_DEPTH = 32;
    private static final Pattern ESCAPE = Pattern.compile(
            "\\\\(?:x(\\p{XDigit}{2})|u(\\p{XDigit}{4})|u\\{(10\\p{XDigit}{4}|\\p{XDigit}{1,5})}|(.))", Pattern.DOTALL);

    private Literals() {}

    /** The value of the text between a string's quotes. */
    public static String unescape(String text) {
        if (text.indexOf('\\') < 0) {
            return text;
        }
        return ESCAPE.matcher(text).replaceAll(escape -> Matcher.quoteReplacement(meaningOf(escape)));
    }

    /** The expression that starts at a token, as a JSON value; empty if it is not made of literals alone. */
    public static Optional<Object> read(Tokens tokens, int first) {
        return read(tokens, first, 0);
    }

    private static Optional<Object> read(Tokens tokens, int first, int depth) {
        if (tokens.is(first, '-') && tokens.type(first + 1) == Tokens.TokenType.NUMBER) {
            return read(tokens, first + 1, depth).map(number -> "-" + number);
        }
        if (tokens.endOfExpression(first) != tokens.partner(first) || depth > MAX_DEPTH) {
            return Optional.empty();
        }
        if (tokens.isLiteralText(first)) {
            return Optional.of(tokens.value(first));
        }
        if (tokens.type(first) == Tokens.TokenType.NUMBER) {
            return Optional.of(asTyped(tokens.text(first)));
        }
        if (tokens.is(first, "true") || tokens.is(first, "false")) {
            return Optional.of(tokens.is(first, "true"));
        }
        return tokens.isAny(first, "[{") ? readContainer(tokens, first, depth) : Optional.empty();
    }

    private static Optional<Object> readContainer(Tokens tokens, int opener, int depth) {
        boolean isObject = tokens.is(opener, '{');
        var object = new JsonObject();
        var array = new JsonArray();
        for (int item = opener + 1; item < tokens.partner(opener); ) {
            int valueAt = isObject ? item + 2 : item;
            Optional<Object> value = read(tokens, valueAt, depth + 1);
            if (value.isEmpty() || (isObject && !tokens.is(item + 1, ':'))) {
                return Optional.empty();
            }
            if (isObject) {
                object.put(tokens.value(item), value.get());
            } else {
                array.add(value.get());
            }
            item = tokens.endOfExpression(valueAt) + 2;
        }
        return Optional.of(isObject ? object : array);
    }

    /** esbuild prints a number in its shortest form, such as {@code 2e3}, and a script's own text of it is plain. */
    private static String asTyped(String number) {
        return number.matches("[\\d.]+e-?\\d{1,2}") ? new BigDecimal(number).toPlainString() : number;
    }

    private static String meaningOf(MatchResult escape) {
        for (int group = 1; group <= 3; group++) {
            if (escape.group(group) != null) {
                return Character.toString(Integer.parseInt(escape.group(group), 16));
            }
        }
        String letter = escape.group(4);
        int control = "0bfnrtv".indexOf(letter);
        return control >= 0 ? String.valueOf("\0\b\f\n\r\t\u000B".charAt(control)) : letter.equals("\n") ? "" : letter;
    }
}
