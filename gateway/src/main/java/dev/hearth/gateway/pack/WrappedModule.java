package dev.hearth.gateway.pack;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Target;
import dev.hearth.gateway.link.Linker;
import dev.hearth.linking.interop.Interop;
import dev.hearth.linking.resolve.Destination;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.ModuleSyntax.Trait;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Binding;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.sourcemap.Splice;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Wraps a module as one call of the runtime's {@code define}. The body becomes a generator, whose parameters are the
 * namespaces that it imports. Its first step hands over a getter for each export, before any module has run, which is
 * what keeps hoisting and cycles as they are in native modules; its second step is the module's own code.
 */
final class WrappedModule {
    static final String SELF = "$module$";
    private static final int AWAITS = 1;
    private static final int COMMONJS = 2;
    private static final int NODE_INTEROP = 4;

    private final ModuleNode node;
    private final Linker linker;
    private final Splice splice;
    private final StringJoiner requests = new StringJoiner(", ", "[", "]");
    private final StringBuilder parameters = new StringBuilder(SELF);
    private final Map<String, String> readsByLocal = new LinkedHashMap<>();
    /** For each imported name: the index of its request, and its name there. */
    private final Map<String, String> originsByLocal = new HashMap<>();

    private final StringJoiner exportedWhole = new StringJoiner(", ", "[", "]");
    private int requestCount;

    private WrappedModule(ModuleNode node, Linker linker) {
        this.node = node;
        this.linker = linker;
        this.splice = new Splice(node.code());
    }

    static Splice wrap(ModuleNode node, Linker linker) {
        return new WrappedModule(node, linker).run();
    }

    /** It fails when it is linked, as a native module with a syntax error does, and takes no other with it. */
    static String broken(ModuleNode node, Diagnostic fault, Linker linker) {
        return "$define$(" + ScriptText.quote(linker.urls().of(node.id()))
                + ", [], 0, function* () { throw new SyntaxError(" + ScriptText.quote(fault.render()) + "); });\n";
    }

    private Splice run() {
        ModuleSyntax syntax = node.syntax();
        for (int i = 0; i < node.targets().size(); i++) {
            linkReference(syntax.references().get(i), node.targets().get(i));
        }
        for (Mark mark : syntax.marks()) {
            rewrite(mark);
        }
        int flags = (syntax.has(Trait.AWAITS) ? AWAITS : 0)
                | (syntax.has(Trait.COMMONJS) ? COMMONJS : 0)
                | (syntax.has(Trait.NODE_INTEROP) ? NODE_INTEROP : 0);
        // The brackets tell V8 to compile the function at once, off the main thread, and to keep it in its code cache.
        String head =
                "$define$(" + ScriptText.quote(linker.urls().of(node.id())) + ", " + requests + ", " + flags + ", ("
                        + (syntax.has(Trait.AWAITS) ? "async " : "") + "function* (" + parameters + ") { "
                        + SELF + ".offer(" + exports() + ", " + exportedWhole + "); yield; " + declarations();
        return splice.insert(0, head).append("\n}));\n");
    }

    private void rewrite(Mark mark) {
        switch (mark.kind()) {
            case IMPORT_META -> splice.replace(mark.start(), mark.end(), SELF + ".meta");
            case COMPUTED_IMPORT -> splice.replace(mark.start(), mark.end(), SELF + ".importComputed");
            case EXPORT_CLAUSE -> splice.replace(mark.start(), mark.end(), "");
            default -> {
                if (mark.kind().usesImport() && !node.syntax().has(Trait.EVALS)) {
                    Linker.rewriteUse(splice, mark, readsByLocal);
                }
            }
        }
    }

    /** Beside an {@code eval}, imports are real variables, and so not live. */
    private String declarations() {
        var declarations = new StringBuilder();
        if (node.syntax().has(Trait.EVALS)) {
            readsByLocal.forEach((local, read) -> declarations.append("const " + local + " = " + read + "; "));
        }
        return declarations.toString();
    }

    private String exports() {
        var exports = new StringJoiner(", ", "[", "]");
        for (ModuleSyntax.Export export : node.syntax().exports()) {
            String origin = originsByLocal.get(export.local());
            exports.add(
                    ScriptText.quote(export.exported()) + ", " + (origin != null ? origin : "() => " + export.local()));
        }
        return exports.toString();
    }

    private void linkReference(Reference reference, Target target) {
        if (target instanceof Target.Missing missing && Destination.isImport(reference)) {
            Linker.failWhenCalled(splice, reference, missing);
        } else if (reference.kind().isStatic()) {
            splice.replace(reference.start(), reference.end(), request(reference, target));
        } else if (reference.kind() == Reference.Kind.DYNAMIC_IMPORT) {
            String function = linker.nodeOf(target) == null ? "import" : SELF + ".import";
            splice.replace(
                    reference.start(), reference.end(), function + "(" + ScriptText.quote(linker.urlOf(target)) + ")");
        } else {
            linker.linkName(splice, reference, target);
        }
    }

    /** Adds a request, as its URL and the names that it must export. Returns what takes the reference's place. */
    private String request(Reference reference, Target target) {
        int index = requestCount++;
        String namespace = reference.namespaceName().orElse("$import" + index);
        parameters.append(", ").append(namespace);
        var request = new StringJoiner(", ", "[", "]").add(ScriptText.quote(linker.urlOf(target)));
        for (Binding binding : reference.bindings()) {
            if (!binding.isNamespace()) {
                String name = ScriptText.quote(binding.imported());
                request.add(name);
                originsByLocal.put(binding.local(), "[" + index + ", " + name + "]");
            }
        }
        requests.add(request.toString());
        Linker.readFrom(namespace, reference, readsByLocal);
        if (reference.kind() == Reference.Kind.EXPORT_ALL) {
            exportedWhole.add(Integer.toString(index));
        }
        if (reference.kind() != Reference.Kind.REQUIRE) {
            return "";
        }
        boolean isValue = target instanceof Target.Module module
                && Interop.isRequiredAsValue(module.node().id());
        return SELF + ".require(" + index + (isValue ? ", true)" : ")");
    }
}
