package dev.hearth.bundler.graph;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.module.Reference.Binding;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The import statements at the top of a script that has not been compiled, and where the rest of it starts. */
record ImportHeader(List<Statement> statements, int end) {
    private static final Pattern STATEMENT = Pattern.compile(
            "import(?: (type )?+(?:([\\w$]++)(?:, *+| ))?+(?:\\* as ([\\w$]++) |\\{([\\w$\\s,]*+)} *+)?+from)? *+"
                    + "(?:'([^'\\\\\\n]++)'|\"([^\"\\\\\\n]++)\")(?:;|(?=\\r?\\n))");
    private static final Pattern DIRECTIVE = Pattern.compile("(['\"])use [\\w ]++\\1;?");

    /**
     * @param bindings without those that are marked as types
     * @param isBare whether it is written with no clause, for its effects
     * @param isOfTypes whether it is an {@code import type}
     */
    record Statement(String specifier, int start, int end, List<Binding> bindings, boolean isBare, boolean isOfTypes) {}

    /** It ends before the first statement that is not an import in a usual form. */
    static ImportHeader of(String code) {
        List<Statement> statements = new ArrayList<>();
        Matcher found = STATEMENT.matcher(code);
        int at = skipBlanks(code, 0);
        Matcher directive = DIRECTIVE.matcher(code).region(at, code.length());
        at = directive.lookingAt() ? skipBlanks(code, directive.end()) : at;
        while (found.region(at, code.length()).lookingAt()) {
            List<Binding> bindings = new ArrayList<>();
            if (found.group(2) != null) {
                bindings.add(new Binding("default", found.group(2)));
            }
            if (found.group(3) != null) {
                bindings.add(new Binding("*", found.group(3)));
            }
            if (found.group(4) != null && !addNamed(found.group(4), bindings)) {
                break;
            }
            boolean isBare = found.start(2) < 0 && found.start(3) < 0 && found.start(4) < 0;
            String specifier = requireNonNullElse(found.group(5), found.group(6));
            statements.add(new Statement(specifier, at, found.end(), bindings, isBare, found.start(1) >= 0));
            at = skipBlanks(code, found.end());
        }
        return new ImportHeader(statements, at);
    }

    private static boolean addNamed(String list, List<Binding> bindings) {
        for (String specifier : list.split(",", -1)) {
            List<String> words = new ArrayList<>(4);
            for (var each = new StringTokenizer(specifier); each.hasMoreTokens(); ) {
                words.add(each.nextToken());
            }
            if (words.size() == 1 || (words.size() == 3 && words.size() % 2 != 0)) {
                bindings.add(new Binding(words.get(0), words.get(words.size() - 1)));
            } else if (!words.isEmpty()
                    && (!words.get(0).equals("type") || words.get(1).equals("as"))) {
                return false;
            }
        }
        return true;
    }

    private static int skipBlanks(String code, int from) {
        int at = from;
        while (at < code.length()) {
            int next = at + 1;
            if (code.startsWith("//", at)) {
                next = endOfLine(code, at);
            } else if (code.startsWith("/*", at) && code.indexOf("*/", at + 2) >= 0) {
                next = code.indexOf("*/", at + 2) + 2;
            } else if (code.charAt(at) > ' ') {
                break;
            }
            at = next;
        }
        return at;
    }

    private static int endOfLine(String code, int from) {
        int at = from;
        while (at < code.length() && "\n\r\u2028\u2029".indexOf(code.charAt(at)) < 0) {
            at++;
        }
        return at;
    }
}
