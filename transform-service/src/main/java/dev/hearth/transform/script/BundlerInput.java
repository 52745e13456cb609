package dev.hearth.transform.script;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.pipeline.StepOutput;
import dev.hearth.transform.syntax.Names;
import dev.hearth.transform.syntax.SyntaxScanner;
import dev.hearth.transform.syntax.Tokens;
import java.util.List;
import java.util.Set;

/**
 * What the script step stores for a production build. CommonJS stays CommonJS, as the bundler keeps its order and its
 * cycles, and a {@code require} counts in any module.
 */
final class BundlerInput {
    private static final Set<String> REQUIRE = Set.of("require");

    private BundlerInput() {}

    static List<String> keepingCommonJs(List<String> flags) {
        return flags.stream()
                .map(flag -> flag.equals("--format=esm") ? "--format=cjs" : flag)
                .toList();
    }

    static StepOutput of(Esbuild.Transformed result, boolean isCommonJs) {
        Tokens tokens = withoutGlobs(ReboostHot.rewrite(Tokens.of(ScriptStep.withoutHashbang(result.code()))));
        ModuleSyntax syntax = SyntaxScanner.scan(tokens, REQUIRE);
        var details = new ByteWriter();
        (isCommonJs ? syntax.with(ModuleSyntax.Trait.COMMONJS) : syntax).writeTo(details);
        String code = result.code().startsWith("#!") ? "#!" + tokens.code().substring(2) : tokens.code();
        return StepOutput.of(code, Bytes.of(result.sourceMap()), Bytes.wrap(details.toByteArray()));
    }

    /** esbuild would search its own folder for a computed {@code require}. As in development, it fails if it is run. */
    private static Tokens withoutGlobs(Tokens tokens) {
        if (!tokens.code().contains("require(")) {
            return tokens;
        }
        var splice = new Splice(tokens.code());
        for (int i = 0; i < tokens.count(); i++) {
            boolean isCall = tokens.is(i + 1, '(') && tokens.isKeyword(i, REQUIRE) && Names.standsAlone(tokens, i);
            if (isCall && !(tokens.isLiteralText(i + 2) && tokens.is(i + 3, ')')) && isNotMethod(tokens, i + 1)) {
                splice.replace(tokens.start(i), tokens.end(i), "require.bind()");
            }
        }
        String code = splice.apply();
        return code.length() == tokens.code().length() ? tokens : Tokens.of(code);
    }

    private static boolean isNotMethod(Tokens tokens, int bracket) {
        return !tokens.is(tokens.partner(bracket) + 1, '{');
    }
}
