package dev.hearth.transform.script;

import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.syntax.ModuleStatements;
import dev.hearth.transform.syntax.Tokens;
import java.util.Set;

/** Turns an import of Reboost's {@code hot} into this module's own view of {@code import.meta.hot}. */
final class ReboostHot {
    private static final Set<String> SPECIFIERS = Set.of("reboost/hmr", "reboost/hot");

    private ReboostHot() {}

    static Tokens rewrite(Tokens tokens) {
        if (!tokens.code().contains("\"reboost/h")) {
            return tokens;
        }
        var splice = new Splice(tokens.code());
        for (int i = 0; i < tokens.count(); i++) {
            if (tokens.is(i, "import") && ModuleStatements.startsAt(tokens, i)) {
                Reference reference = ModuleStatements.reference(tokens, i);
                if (SPECIFIERS.contains(reference.specifier())) {
                    String declarations = reference.bindings().stream()
                            .map(ReboostHot::declare)
                            .collect(joining(" "));
                    splice.replace(reference.start(), reference.end(), declarations);
                }
            }
        }
        return Tokens.of(splice.apply());
    }

    private static String declare(Reference.Binding binding) {
        String hot = "import.meta.hot?.reboost";
        return "const " + binding.local() + " = " + (binding.isNamespace() ? "{ hot: " + hot + " }" : hot) + ";";
    }
}
