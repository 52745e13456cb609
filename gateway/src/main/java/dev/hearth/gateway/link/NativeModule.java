package dev.hearth.gateway.link;

import static java.util.stream.Collectors.joining;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Target;
import dev.hearth.linking.interop.Interop;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.ModuleSyntax.Trait;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Binding;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.sourcemap.Splice;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Links a module for the browser's own loader. It and its direct imports must be loaded. */
public final class NativeModule {
    private static final String CLIENT = "$hearth$";

    private final ModuleNode node;
    private final Linker linker;
    private final Splice splice;
    private final Map<String, String> commonJsReads = new LinkedHashMap<>();
    private final Set<String> exportedNames = new HashSet<>();
    private final StringBuilder header = new StringBuilder();

    private NativeModule(ModuleNode node, Linker linker) {
        this.node = node;
        this.linker = linker;
        this.splice = new Splice(node.code());
        node.syntax().exports().forEach(export -> exportedNames.add(export.exported()));
    }

    public static Splice link(ModuleNode node, Linker linker) {
        return new NativeModule(node, linker).run();
    }

    /** For a request by another URL than the module's own: the browser must not run it a second time. */
    public static String forwarding(ModuleNode node, Linker linker) {
        String from = " from " + ScriptText.quote(linker.urls().stamped(node)) + ";\n";
        if (node.syntax().has(Trait.COMMONJS)) {
            Set<String> internal = Set.of(ModuleSyntax.COMMONJS_NAMESPACE, ModuleSyntax.COMMONJS_EXPORTS);
            return node.syntax().exports().stream()
                    .map(ModuleSyntax.Export::exported)
                    .filter(name -> !internal.contains(name))
                    .collect(joining(", ", "export { ", " }" + from));
        }
        boolean hasDefault = node.syntax().exports().stream()
                .anyMatch(export -> export.exported().equals("default"));
        return "export *" + from + (hasDefault ? "export { default }" + from : "");
    }

    private Splice run() {
        ModuleSyntax syntax = node.syntax();
        for (int i = 0; i < node.targets().size(); i++) {
            linkReference(syntax.references().get(i), node.targets().get(i), "$import" + i);
        }
        boolean needsClient = syntax.has(Trait.USES_HOT) || syntax.has(Trait.READS_ENV);
        for (Mark mark : syntax.marks()) {
            if (mark.kind().usesImport() && !syntax.has(Trait.EVALS)) {
                Linker.rewriteUse(splice, mark, commonJsReads);
            } else if (mark.kind() == Mark.Kind.COMPUTED_IMPORT && !isClassicWorker()) {
                splice.replace(mark.start(), mark.end(), CLIENT + ".importFrom(import.meta.url)");
                needsClient = true;
            }
        }
        declareCommonJsNames();
        return splice.insert(0, preamble(needsClient) + header);
    }

    private boolean isClassicWorker() {
        return node.id().parameter("worker_file").filter("classic"::equals).isPresent();
    }

    private String preamble(boolean needsClient) {
        if (isClassicWorker()) {
            return linker.client().globals();
        }
        if (!needsClient) {
            return node.id().has("worker_file")
                    ? "import " + ScriptText.quote(linker.client().url("env.js")) + ";"
                    : "";
        }
        return "import * as " + CLIENT + " from "
                + ScriptText.quote(linker.client().url("client.js")) + "; " + CLIENT + ".prepareMeta(import.meta, "
                + ScriptText.quote(linker.urls().of(node.id())) + ");";
    }

    /** An export clause and an {@code eval} need real variables. */
    private void declareCommonJsNames() {
        Set<String> exportedLocals = new HashSet<>();
        node.syntax().exports().forEach(export -> exportedLocals.add(export.local()));
        commonJsReads.forEach((local, read) -> {
            if (exportedLocals.contains(local) || node.syntax().has(Trait.EVALS)) {
                header.append("const ").append(local).append(" = ").append(read).append(';');
            }
        });
    }

    private void linkReference(Reference reference, Target target, String variable) {
        if (!reference.kind().isStatic() && reference.kind() != Reference.Kind.DYNAMIC_IMPORT) {
            linker.linkName(splice, reference, target);
            return;
        }
        if (target instanceof Target.Missing missing) {
            Linker.failWhenCalled(splice, reference, missing);
            return;
        }
        ModuleNode module = linker.nodeOf(target);
        String url = ScriptText.quote(
                module == null ? linker.urlOf(target) : linker.urls().stamped(module));
        ModuleSyntax other = module == null ? ModuleSyntax.EMPTY : module.syntax();
        boolean mayBeCommonJs = module != null && (!module.isLoaded() || other.has(Trait.COMMONJS));
        String replacement = switch (reference.kind()) {
            case IMPORT ->
                other.has(Trait.COMMONJS) ? importOfCommonJs(reference, url, variable) : importOf(reference, url);
            case EXPORT_ALL ->
                "export " + (other.has(Trait.COMMONJS) ? namesNotYetExported(other) : "*") + " from " + url + ";";
            case REQUIRE -> require(module, url, variable);
            default -> "import(" + url + ")" + (mayBeCommonJs ? unwrapCommonJs() : "");
        };
        splice.replace(reference.start(), reference.end(), replacement);
    }

    private String unwrapCommonJs() {
        String view = node.syntax().has(Trait.NODE_INTEROP) ? "?." + Interop.NODE_NAMESPACE : "";
        return ".then((loaded) => loaded." + ModuleSyntax.COMMONJS_NAMESPACE + view + " ?? loaded)";
    }

    private static String importOf(Reference reference, String url) {
        var statements = new StringBuilder();
        var names = new StringJoiner(", ");
        for (Binding binding : reference.bindings()) {
            if (binding.isNamespace()) {
                statements.append("import * as " + binding.local() + " from " + url + ";");
            } else {
                names.add(ScriptText.key(binding.imported()) + " as " + binding.local());
            }
        }
        if (names.length() > 0) {
            statements.append("import { " + names + " } from " + url + ";");
        }
        return statements.isEmpty() ? "import " + url + ";" : statements.toString();
    }

    private String importOfCommonJs(Reference reference, String url, String variable) {
        String namespace = reference.namespaceName().orElse(variable);
        if (node.syntax().has(Trait.NODE_INTEROP)) {
            String view = variable + "." + Interop.NODE_NAMESPACE;
            Linker.readFrom(view, reference, commonJsReads);
            reference.namespaceName().ifPresent(name -> header.append("const " + name + " = " + view + ";"));
            namespace = variable;
        } else {
            Linker.readFrom(namespace, reference, commonJsReads);
        }
        return "import { " + ModuleSyntax.COMMONJS_NAMESPACE + " as " + namespace + " } from " + url + ";";
    }

    private String namesNotYetExported(ModuleSyntax commonJs) {
        Set<String> notPassedOn = Set.of("default", ModuleSyntax.COMMONJS_NAMESPACE, ModuleSyntax.COMMONJS_EXPORTS);
        return commonJs.exports().stream()
                .map(ModuleSyntax.Export::exported)
                .filter(name -> !notPassedOn.contains(name) && exportedNames.add(name))
                .collect(joining(", ", "{ ", " }"));
    }

    private String require(@Nullable ModuleNode module, String url, String variable) {
        ModuleSyntax other = module == null ? ModuleSyntax.EMPTY : module.syntax();
        String clause = other.has(Trait.COMMONJS)
                ? "{ " + ScriptText.quote(ModuleSyntax.COMMONJS_EXPORTS) + " as " + variable + " }"
                : "* as " + variable;
        header.append("import " + clause + " from " + url + ";");
        if (other.has(Trait.COMMONJS)) {
            return variable;
        }
        return module != null && Interop.isRequiredAsValue(module.id())
                ? variable + ".default"
                : "Object.defineProperty({ ..." + variable + " }, \"__esModule\", { value: true })";
    }
}
