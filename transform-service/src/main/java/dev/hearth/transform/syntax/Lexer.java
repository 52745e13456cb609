package dev.hearth.transform.syntax;

import dev.hearth.transform.syntax.Tokens.TokenType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/** Makes {@link Tokens}. The only decisions are whether a slash starts a regular expression, and what a brace opens. */
final class Lexer {
    static final Set<String> BEFORE_EXPRESSION = Set.of(
            "return",
            "typeof",
            "instanceof",
            "in",
            "new",
            "delete",
            "void",
            "throw",
            "case",
            "do",
            "else",
            "yield",
            "await",
            "extends",
            "default");
    private static final Set<String> BEFORE_STATEMENT_CONDITION = Set.of("if", "while", "for", "with");
    private static final Set<String> BEFORE_BLOCK = Set.of("else", "do", "try", "catch", "finally", "static");

    private final String code;
    private final char[] chars;
    private final Tokens tokens;
    /** For each class whose body has not started, the bracket that its keyword stands in. */
    private final Deque<Integer> pendingClasses = new ArrayDeque<>();

    private int position;
    private int open = Tokens.NONE;
    private boolean atLineStart = true;

    Lexer(String code) {
        this.code = code;
        this.chars = code.toCharArray();
        this.tokens = new Tokens(code);
    }

    Tokens run() {
        while (position < chars.length) {
            char c = chars[position];
            if (c <= ' ') {
                atLineStart |= c == '\n';
                position++;
            } else if (isNamePart(c)) {
                word(c);
            } else if (c == '"' || c == '\'') {
                add(TokenType.STRING, endOfQuoted(c));
            } else if (c == '`') {
                template(true);
            } else if (c == '/') {
                slash();
            } else {
                punctuation(c);
            }
        }
        return tokens;
    }

    private static boolean isNamePart(char c) {
        return (c >= 'a' && c <= 'z')
                || (c >= 'A' && c <= 'Z')
                || (c >= '0' && c <= '9')
                || c == '_'
                || c == '$'
                || c == '#'
                || c == '\\'
                || c > 127;
    }

    private void word(char first) {
        boolean isNumber = first >= '0' && first <= '9';
        int end = position + 1;
        while (end < chars.length && (isNamePart(chars[end]) || (isNumber && chars[end] == '.'))) {
            end++;
        }
        int token = add(isNumber ? TokenType.NUMBER : TokenType.NAME, end);
        boolean startsClass = first == 'c'
                && tokens.is(token, "class")
                && !tokens.followsDot(token)
                && at(end) == ' '
                && (at(end + 1) == '{' || isNamePart(at(end + 1)));
        if (startsClass) {
            pendingClasses.push(open);
        }
    }

    private int endOfQuoted(char quote) {
        int end = position + 1;
        while (end < chars.length && chars[end] != quote) {
            end += chars[end] == '\\' ? 2 : 1;
        }
        return end + 1;
    }

    /** From a backtick, or from the brace that ends a substitution. */
    private void template(boolean isStart) {
        int end = position + 1;
        while (end < chars.length && chars[end] != '`' && !(chars[end] == '$' && at(end + 1) == '{')) {
            end += chars[end] == '\\' ? 2 : 1;
        }
        boolean continues = at(end) == '$';
        if (isStart && continues) {
            open = add(TokenType.TEMPLATE_HEAD, end + 2);
        } else if (isStart) {
            add(TokenType.TEMPLATE, end + 1);
        } else if (continues) {
            add(TokenType.TEMPLATE_MIDDLE, end + 2);
        } else {
            close(TokenType.TEMPLATE_TAIL, end + 1);
        }
    }

    private void slash() {
        char next = at(position + 1);
        if (next == '/' || next == '*') {
            int end = code.indexOf(next == '/' ? "\n" : "*/", position + 2);
            position = end < 0 ? chars.length : next == '/' ? end : end + 2;
        } else if (expectsOperand()) {
            add(TokenType.REGEX, endOfRegex());
        } else {
            add(TokenType.PUNCTUATION, position + 1);
        }
    }

    private boolean expectsOperand() {
        int last = tokens.count() - 1;
        if (tokens.is(last, ')')) {
            int keyword = tokens.partner(last) - 1;
            return tokens.isKeyword(keyword, BEFORE_STATEMENT_CONDITION) || tokens.are(keyword - 1, "for", "await");
        }
        if (tokens.is(last, '}')) {
            return atLineStart;
        }
        return switch (tokens.type(last)) {
            case NAME -> tokens.isKeyword(last, BEFORE_EXPRESSION) || Names.isForOf(tokens, last);
            case STRING, NUMBER, REGEX, TEMPLATE, TEMPLATE_TAIL -> false;
            default -> !tokens.is(last, ']') && !tokens.is(last, "++") && !tokens.is(last, "--");
        };
    }

    private int endOfRegex() {
        int end = position + 1;
        boolean inClass = false;
        while (end < chars.length && chars[end] != '\n' && (inClass || chars[end] != '/')) {
            inClass = chars[end] == '[' || (inClass && chars[end] != ']');
            end += chars[end] == '\\' ? 2 : 1;
        }
        do {
            end++;
        } while (end < chars.length && isNamePart(chars[end]));
        return end;
    }

    private void punctuation(char c) {
        if (c == '{') {
            open = add(braceType(), position + 1);
        } else if (c == '(' || c == '[') {
            open = add(TokenType.PUNCTUATION, position + 1);
        } else if (c == '}' && tokens.type(open) == TokenType.TEMPLATE_HEAD) {
            template(false);
        } else if (c == '}' || c == ')' || c == ']') {
            close(TokenType.PUNCTUATION, position + 1);
        } else {
            add(TokenType.PUNCTUATION, position + operatorLength(c, at(position + 1)));
        }
    }

    /** Only the operators that matter to a reader of tokens are kept whole. */
    private int operatorLength(char c, char next) {
        if (c == '.') {
            return next == '.' ? 3 : 1;
        }
        boolean isPair = (c == '=' && (next == '>' || next == '='))
                || (c == '?' && (next == '.' || next == '?'))
                || ((c == '+' || c == '-') && next == c);
        return isPair ? 2 : 1;
    }

    private TokenType braceType() {
        int last = tokens.count() - 1;
        if (!pendingClasses.isEmpty() && pendingClasses.peek() == open && !tokens.is(last, "extends")) {
            pendingClasses.pop();
            return TokenType.OPEN_CLASS;
        }
        boolean amongStatements = open == Tokens.NONE || tokens.type(open) == TokenType.OPEN_BLOCK;
        boolean isBlock = tokens.is(last, ')')
                || tokens.is(last, "=>")
                || tokens.isKeyword(last, BEFORE_BLOCK)
                || (amongStatements && (last < 0 || tokens.isAny(last, ";{}") || tokens.isTightColon(last)));
        return isBlock ? TokenType.OPEN_BLOCK : TokenType.OPEN_OBJECT;
    }

    private void close(TokenType type, int end) {
        int opener = open;
        open = tokens.parent(opener);
        int closer = add(type, end);
        if (opener != Tokens.NONE) {
            tokens.pair(opener, closer);
        }
    }

    private int add(TokenType type, int end) {
        int start = position;
        position = Math.min(end, chars.length);
        atLineStart = false;
        return tokens.add(type, start, position, open);
    }

    private char at(int index) {
        return index < chars.length ? chars[index] : '\0';
    }
}
