package dev.hearth.transform.refresh;

import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.compilers.Framework;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.syntax.FunctionSpan;
import dev.hearth.transform.syntax.ModuleStatements;
import dev.hearth.transform.syntax.Names;
import dev.hearth.transform.syntax.Tokens;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Prepares esbuild's output for Fast Refresh, as {@code react-refresh/babel} would: it registers components and signs
 * functions that call hooks. No line moves, so the source map holds.
 *
 * <p>The runtime module, React's or Preact's, exports {@code signature()}, {@code register(type, id)} and
 * {@code boundary(hot, file, components, exports)}.
 */
public final class FastRefresh {
    static final String RUNTIME = "$refresh$";
    private static final Set<String> FRAMEWORKS = Set.of("react", "preact");

    private final Tokens tokens;
    private final String file;
    private final Wrappers wrappers;
    private final Set<String> components = new LinkedHashSet<>();

    private FastRefresh(Tokens tokens, String file) {
        this.tokens = tokens;
        this.file = file;
        this.wrappers = new Wrappers(tokens);
    }

    /** The specifier of the runtime that this module should use, or empty for none. */
    public static String runtimeFor(Job job, Source source) {
        Settings settings = job.settings();
        if (settings.building()
                || !settings.server().hotUpdates()
                || settings.nodeEnv().equals("production")) {
            return "";
        }
        boolean isOwnScript = job.id().isFile()
                && !job.id().isInPackage()
                && !source.language().equals("json");
        if (!isOwnScript || source.code().contains(RUNTIME)) {
            return "";
        }
        for (String framework : FRAMEWORKS) {
            if (Framework.named(framework, job).refreshes(job.id())) {
                return BuiltIns.PREFIX + framework + "-refresh";
            }
        }
        return "";
    }

    public static Tokens instrument(Tokens tokens, String runtime, String file, Source input) {
        boolean rendersJsx = input.language().endsWith("x") || tokens.code().contains("/jsx-");
        return new FastRefresh(tokens, file)
                .run(runtime, rendersJsx, input.code().contains("@refresh reset"));
    }

    private Tokens run(String runtime, boolean rendersJsx, boolean alwaysRemounts) {
        String signatures = new HookSignatures(tokens, wrappers, alwaysRemounts).sign();
        if (rendersJsx) {
            findComponents();
        }
        if (signatures.isEmpty() && components.isEmpty()) {
            return tokens;
        }
        var splice = new Splice(tokens.code());
        splice.insert(0, "import * as " + RUNTIME + " from " + ScriptText.quote(runtime) + ";" + signatures);
        wrappers.applyTo(splice);
        return Tokens.of(splice.append(footer()).apply());
    }

    private void findComponents() {
        boolean declaring = false;
        for (int i = 0; i < tokens.count(); i = Math.max(i, tokens.partner(i)) + 1) {
            declaring = !tokens.is(i, ';') && (declaring || tokens.isKeyword(i, Names.DECLARATIONS));
            if (tokens.type(i) != Tokens.TokenType.NAME || !isComponentName(i)) {
                continue;
            }
            boolean isDeclared = tokens.is(i - 1, "function") || (tokens.is(i - 1, "class") && !declaring);
            if (isDeclared && !declaring && (i == 1 || tokens.isAny(i - 2, ";}"))) {
                components.add(tokens.text(i));
            } else if (declaring && tokens.is(i + 1, '=') && mayBeComponent(i + 2, tokens.text(i))) {
                components.add(tokens.text(i));
            }
        }
    }

    /**
     * esbuild names an anonymous default export after its file. Only one that a call gives, as {@code memo} does,
     * counts: a bare function may as well be one that importers call, and they would keep the old one.
     */
    private boolean isComponentName(int name) {
        return tokens.text(name).endsWith("_default")
                ? tokens.is(name + 1, '=')
                        && FunctionSpan.startingAt(tokens, name + 2).isEmpty()
                : Character.isUpperCase(tokens.text(name).charAt(0));
    }

    /** A function, or what a call or a tagged template gives. A function inside such a call is registered too. */
    private boolean mayBeComponent(int first, String id) {
        if (FunctionSpan.startingAt(tokens, first).isPresent()) {
            return true;
        }
        int last = tokens.endOfExpression(first);
        if (tokens.type(first) != Tokens.TokenType.NAME || tokens.is(first, "new") || tokens.is(first, "await")) {
            return false;
        }
        if (!tokens.is(last, ')')) {
            return tokens.type(last) == Tokens.TokenType.TEMPLATE
                    || tokens.type(last) == Tokens.TokenType.TEMPLATE_TAIL;
        }
        int argument = tokens.partner(last) + 1;
        String innerId = id + "$" + tokens.text(first, argument - 2);
        if (argument < last && mayBeComponent(argument, innerId)) {
            String quoted = ScriptText.quote(file + " " + innerId);
            wrappers.wrap(argument, tokens.endOfExpression(argument), RUNTIME + ".register(", ", " + quoted + ")");
        }
        return true;
    }

    /** A module that exports nothing is an entry: running it twice would mount the app twice. */
    private String footer() {
        if (components.isEmpty()) {
            return "";
        }
        List<ModuleSyntax.Export> exports = ModuleStatements.exports(tokens);
        String exported = exports.stream()
                .map(export -> ScriptText.key(export.exported()) + ": " + valueOf(export.local()))
                .collect(joining(", "));
        String boundary = RUNTIME + ".boundary(import.meta.hot, " + ScriptText.quote(file) + ", { "
                + String.join(", ", components) + " }, { " + exported + " })";
        return exports.isEmpty() ? boundary + ";\n" : "import.meta.hot.accept(" + boundary + ");\n";
    }

    /** What is not a component of this module may be an import that a cycle has not yet set. */
    private String valueOf(String local) {
        return components.contains(local) ? local : "(() => { try { return " + local + "; } catch {} })()";
    }
}
