package dev.hearth.transform.refresh;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.transform.syntax.FunctionSpan;
import dev.hearth.transform.syntax.Names;
import dev.hearth.transform.syntax.Tokens;
import dev.hearth.transform.syntax.Tokens.TokenType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/** Signs each function with the hooks that it calls, so that an edit to those remounts and any other keeps state. */
final class HookSignatures {
    private static final Set<String> BUILT_IN_HOOKS = Set.of(("useState useReducer useEffect useLayoutEffect useMemo "
                    + "useCallback useRef useContext useImperativeHandle useDebugValue useId useDeferredValue "
                    + "useTransition useInsertionEffect useSyncExternalStore useFormStatus useFormState "
                    + "useActionState useOptimistic")
            .split(" "));

    private final Tokens tokens;
    private final Wrappers wrappers;
    private final boolean alwaysRemounts;

    HookSignatures(Tokens tokens, Wrappers wrappers, boolean alwaysRemounts) {
        this.tokens = tokens;
        this.wrappers = wrappers;
        this.alwaysRemounts = alwaysRemounts;
    }

    /** Returns the declarations that must come first in the module. */
    String sign() {
        // Keyed by the body's token, as a record's own hash is slow to link in a cold JVM.
        Map<Integer, List<Integer>> callsByBody = new LinkedHashMap<>();
        List<FunctionSpan> functions = new ArrayList<>();
        for (int i = 0; i < tokens.count(); i++) {
            Optional<FunctionSpan> caller = isHookCall(i) ? FunctionSpan.around(tokens, i) : Optional.empty();
            if (caller.isPresent() && caller.get().form() != FunctionSpan.Form.METHOD) {
                if (callsByBody.putIfAbsent(caller.get().body(), new ArrayList<>()) == null) {
                    functions.add(caller.get());
                }
                requireNonNull(callsByBody.get(caller.get().body())).add(i);
            }
        }
        var declarations = new StringBuilder();
        for (FunctionSpan function : functions) {
            String signer = "$sign" + function.body();
            declarations.append(" var " + signer + " = " + FastRefresh.RUNTIME + ".signature();");
            signFunction(function, signer, arguments(requireNonNull(callsByBody.get(function.body()))));
        }
        return declarations.toString();
    }

    private boolean isHookCall(int name) {
        return isHookName(name)
                && tokens.is(name + 1, '(')
                && tokens.type(tokens.partner(name + 1) + 1) != TokenType.OPEN_BLOCK;
    }

    private boolean isHookName(int name) {
        int start = tokens.start(name);
        return tokens.type(name) == TokenType.NAME
                && tokens.end(name) - start > 3
                && tokens.code().startsWith("use", start)
                && Character.isUpperCase(tokens.code().charAt(start + 3));
    }

    /** What follows the function in the call that signs it. */
    private String arguments(List<Integer> calls) {
        var key = new StringJoiner("\n");
        Set<String> customHooks = new LinkedHashSet<>();
        for (int name : calls) {
            key.add(tokens.text(name) + "{" + resultPattern(calleeStart(name)) + initialState(name) + "}");
            if (!BUILT_IN_HOOKS.contains(tokens.text(name)) && !tokens.followsDot(calleeStart(name))) {
                customHooks.add(tokens.text(calleeStart(name), name).replaceAll("\\s", ""));
            }
        }
        String rest = customHooks.isEmpty() ? "" : ", () => [" + String.join(", ", customHooks) + "]";
        return ", \"" + Digest.of(key.toString()).brief() + "\", " + alwaysRemounts + rest + ")";
    }

    private int calleeStart(int name) {
        int first = name;
        while (tokens.followsDot(first) && tokens.type(first - 2) == TokenType.NAME) {
            first -= 2;
        }
        return first;
    }

    private String resultPattern(int callee) {
        return tokens.is(callee - 1, '=') ? tokens.text(tokens.partner(callee - 2), callee - 2) : "";
    }

    /** An edit to the initial state should show, so it counts as a change of hooks. */
    private String initialState(int name) {
        if (!tokens.is(name, "useState") && !tokens.is(name, "useReducer")) {
            return "";
        }
        int first = tokens.is(name, "useState") ? name + 2 : tokens.endOfExpression(name + 2) + 2;
        return first < tokens.partner(name + 1) ? "(" + tokens.text(first, tokens.endOfExpression(first)) + ")" : "";
    }

    private void signFunction(FunctionSpan function, String signer, String arguments) {
        if (tokens.type(function.body()) == TokenType.OPEN_BLOCK) {
            wrappers.wrap(function.body(), function.body(), "", " " + signer + "();");
        } else {
            wrappers.wrap(function.body(), function.last(), "(" + signer + "(), ", ")");
        }
        int first = function.first();
        if (function.form() == FunctionSpan.Form.KEYWORD && isStatementStart(first)) {
            String name = tokens.text(tokens.partner(function.body() - 1) - 1);
            wrappers.wrap(first, function.last(), "", " " + signer + "(" + name + arguments + ";");
        } else if (isSoleInitializer(first, function.last())) {
            // Wrapped, it would lose the name that it takes from its variable.
            wrappers.wrap(
                    first - 3, function.last() + 1, "", " " + signer + "(" + tokens.text(first - 2) + arguments + ";");
        } else {
            signWithEnclosingCalls(first, function.last(), signer, arguments);
        }
    }

    private boolean isStatementStart(int first) {
        return isAmongStatements(first)
                && (first == 0 || tokens.isAny(first - 1, "{;}") || tokens.isTightColon(first - 1));
    }

    private boolean isSoleInitializer(int first, int last) {
        return isAmongStatements(first)
                && tokens.is(first - 1, '=')
                && tokens.isKeyword(first - 3, Names.DECLARATIONS)
                && isStatementStart(first - 3)
                && tokens.is(last + 1, ';');
    }

    private boolean isAmongStatements(int token) {
        return tokens.parent(token) == Tokens.NONE || tokens.type(tokens.parent(token)) == TokenType.OPEN_BLOCK;
    }

    /** A higher-order component may call the function as part of its own render, so its result is signed as well. */
    private void signWithEnclosingCalls(int first, int last, String signer, String arguments) {
        // The outer brackets keep it whole after "new".
        wrappers.wrap(first, last, "(" + signer + "(", arguments + ")");
        int call = first - 1;
        if (!tokens.is(call, '(') || tokens.type(call - 1) != TokenType.NAME || isHookName(call - 1)) {
            return;
        }
        int callee = calleeStart(call - 1);
        if (tokens.isAny(callee - 1, "=(") && tokens.isAny(tokens.partner(call) + 1, ",;)")) {
            signWithEnclosingCalls(callee, tokens.partner(call), signer, arguments);
        }
    }
}
