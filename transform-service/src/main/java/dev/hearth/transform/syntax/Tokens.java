package dev.hearth.transform.syntax;

import java.util.Arrays;
import java.util.Set;

/**
 * The tokens of JavaScript as esbuild prints it, with each bracket's partner and each token's enclosing bracket.
 *
 * <p>It leans on that printer in three ways: every statement ends with a semicolon or a brace, no line starts with a
 * binary operator, and the colon of a conditional has a space before it where a key's or a label's has none. Any other
 * text is still read to its end, in linear time. Positions outside the list hold no token and match nothing.
 */
public final class Tokens {
    public static final int NONE = -1;

    /** A template with substitutions is an opening bracket, any number of middles and a closing bracket. */
    public enum TokenType {
        NAME,
        STRING,
        NUMBER,
        REGEX,
        TEMPLATE,
        TEMPLATE_HEAD,
        TEMPLATE_MIDDLE,
        TEMPLATE_TAIL,
        PUNCTUATION,
        OPEN_BLOCK,
        OPEN_OBJECT,
        OPEN_CLASS,
        ABSENT
    }

    private final String code;
    private TokenType[] types = new TokenType[256];
    private int[] starts = new int[256];
    private int[] ends = new int[256];
    private int[] parents = new int[256];
    private int[] partners = new int[256];
    private int count;

    Tokens(String code) {
        this.code = code;
    }

    public static Tokens of(String code) {
        return new Lexer(code).run();
    }

    public String code() {
        return code;
    }

    public int count() {
        return count;
    }

    public TokenType type(int i) {
        return i >= 0 && i < count ? types[i] : TokenType.ABSENT;
    }

    public int start(int i) {
        return i < count ? starts[i] : code.length();
    }

    public int end(int i) {
        return i < count ? ends[i] : code.length();
    }

    public String text(int i) {
        return type(i) == TokenType.ABSENT ? "" : code.substring(starts[i], ends[i]);
    }

    /** The text from the start of one token to the end of another. */
    public String text(int first, int last) {
        return last < first ? "" : code.substring(start(first), end(last));
    }

    /** The opening bracket that encloses a token; for a bracket, the one around the pair. */
    public int parent(int i) {
        return i >= 0 && i < count ? parents[i] : NONE;
    }

    /** The other bracket of a pair. Any other token is its own partner. */
    public int partner(int i) {
        return i >= 0 && i < count ? partners[i] : i;
    }

    public boolean is(int i, char c) {
        return i >= 0 && i < count && ends[i] - starts[i] == 1 && code.charAt(starts[i]) == c;
    }

    public boolean is(int i, String text) {
        return i >= 0 && i < count && ends[i] - starts[i] == text.length() && code.startsWith(text, starts[i]);
    }

    /** Whether the token is one of these single characters. */
    public boolean isAny(int i, String characters) {
        return i >= 0 && i < count && ends[i] - starts[i] == 1 && characters.indexOf(code.charAt(starts[i])) >= 0;
    }

    /** Whether it is one of these words, and not a property of that name. */
    public boolean isKeyword(int i, Set<String> words) {
        return type(i) == TokenType.NAME && !followsDot(i) && words.contains(text(i));
    }

    /** Whether these texts are the tokens from {@code first} on, where a dot matches {@code ?.} too. */
    public boolean are(int first, String... texts) {
        for (int i = 0; i < texts.length; i++) {
            if (!is(first + i, texts[i]) && !(texts[i].equals(".") && is(first + i, "?."))) {
                return false;
            }
        }
        return true;
    }

    public boolean followsDot(int i) {
        return is(i - 1, '.') || is(i - 1, "?.");
    }

    /** Whether it is the colon of a key, a label or a case. */
    public boolean isTightColon(int i) {
        return i > 0 && is(i, ':') && ends[i - 1] == starts[i];
    }

    public boolean isLiteralText(int i) {
        return type(i) == TokenType.STRING || type(i) == TokenType.TEMPLATE;
    }

    /** The value of a string, or the text of a name. */
    public String value(int i) {
        return isLiteralText(i)
                ? Literals.unescape(code.substring(starts[i] + 1, Math.max(starts[i] + 1, ends[i] - 1)))
                : text(i);
    }

    /** The last token of the expression that starts here and runs to a comma, a semicolon or a closing bracket. */
    public int endOfExpression(int first) {
        int last = first - 1;
        int openConditions = 0;
        for (int i = first; i < count && partner(i) >= i && !isAny(i, ",;"); i = last + 1) {
            openConditions += is(i, '?') ? 1 : is(i, ':') ? -1 : 0;
            if (openConditions < 0 || type(i) == TokenType.TEMPLATE_MIDDLE) {
                break;
            }
            last = partner(i);
        }
        return last;
    }

    int add(TokenType type, int start, int end, int parent) {
        if (count == starts.length) {
            types = Arrays.copyOf(types, count * 2);
            starts = Arrays.copyOf(starts, count * 2);
            ends = Arrays.copyOf(ends, count * 2);
            parents = Arrays.copyOf(parents, count * 2);
            partners = Arrays.copyOf(partners, count * 2);
        }
        types[count] = type;
        starts[count] = start;
        ends[count] = end;
        parents[count] = parent;
        partners[count] = count;
        return count++;
    }

    void pair(int opener, int closer) {
        partners[opener] = closer;
        partners[closer] = opener;
    }
}
