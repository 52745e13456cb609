package dev.hearth.linking.interop;

import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import java.util.function.BooleanSupplier;

/**
 * What an import of CommonJS gives, and what {@code require} gives for anything else.
 *
 * <p>The default import is {@code module.exports}, unless that is marked {@code __esModule} and has a {@code default}.
 * Under Node's rule it is {@code module.exports} always.
 */
public final class Interop {
    /** The property of a CommonJS module's namespace that holds its namespace under Node's rule. */
    public static final String NODE_NAMESPACE = "__node";

    private Interop() {}

    /** Whether {@code require} gives the module's default export: the value of JSON, or the URL or text of a file. */
    public static boolean isRequiredAsValue(ModuleId id) {
        return id.extension().equals("json")
                || FileKinds.ASSETS.contains(id.extension())
                || id.has("url")
                || id.has("raw");
    }

    /** Whether the choice of rule could change what a module gets. */
    public static boolean mayReadDefault(ModuleSyntax syntax) {
        for (Reference reference : syntax.references()) {
            String specifier = reference.specifier();
            boolean mayBeCommonJs = !specifier.startsWith(BuiltIns.PREFIX)
                    && (!specifier.startsWith(".") || specifier.endsWith(".cjs"));
            if (mayBeCommonJs && (reference.kind() == Reference.Kind.DYNAMIC_IMPORT || importsDefault(reference))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether Node would run the file as an ES module.
     *
     * @param isInModulePackage asked only where the extension does not decide
     */
    public static boolean isNodeModule(ModuleId id, BooleanSupplier isInModulePackage) {
        return id.isFile()
                && !id.extension().matches("c[jt]s")
                && (id.extension().matches("m[jt]s") || isInModulePackage.getAsBoolean());
    }

    /** An expression for the default import of CommonJS whose {@code module.exports} is in this variable. */
    public static String defaultOf(String exports) {
        return "Object(" + exports + ").__esModule && \"default\" in " + exports + " ? " + exports + ".default : "
                + exports;
    }

    private static boolean importsDefault(Reference reference) {
        for (Reference.Binding binding : reference.bindings()) {
            if (binding.isNamespace() || binding.imported().equals("default")) {
                return true;
            }
        }
        return false;
    }
}
