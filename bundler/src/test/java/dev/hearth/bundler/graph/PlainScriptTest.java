package dev.hearth.bundler.graph;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainScriptTest {
    private static final String TYPESCRIPT = """
            'use client';
            /* import 'in-a-comment' */ import type { Row } from './types'; // import 'too'
            import Card, {
              type Props, format as show, unused,
            } from "./card"
            import { Unused } from './dropped';
            import './look.css';
            export default function List({ rows }: Props & Row) { return <Card title={show(rows)} />; }
            export type Name = string;
            export const size = 1;
            """;

    @Test
    void readsTheImportsThatTypeScriptKeeps() {
        ModuleSyntax syntax =
                PlainScript.scan(TYPESCRIPT, PlainScript.UnusedImports.DROPPED).orElseThrow();

        assertThat(syntax.references()).extracting(Reference::specifier).containsExactly("./card", "./look.css");
        assertThat(syntax.references().get(0).bindings())
                .containsExactly(new Reference.Binding("default", "Card"), new Reference.Binding("format", "show"));
        assertThat(syntax.exports()).extracting(ModuleSyntax.Export::exported).containsExactly("default", "size");
        assertThat(PlainScript.scan(TYPESCRIPT, PlainScript.UnusedImports.VERBATIM))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import { Row } from './a'; let rows: Array<Row>;",
                "import a from './a' with { type: 'json' };",
                "import { 'a-b' as a } from './a'; a();",
                "import a = require('./a');",
                "import './a';\nrun();\nimport './b';",
                "import './a'; import('./b');",
                "import './a'; import.meta.env;",
                "import './a'; await 1;",
                "import './a'; class A {}",
                "import './a'; process.env.NODE_ENV;",
                "import './a'; r\\u0065quire('./b');",
                "/** @jsxImportSource other */ import './a';",
                "export * from './a';",
                "export { a } from './a';",
                "export const { a } = {};",
                "this.global = 1;"
            })
    void refusesWhatNeedsCompiling(String code) {
        assertThat(PlainScript.scan(code, PlainScript.UnusedImports.DROPPED)).isEmpty();
    }

    @Test
    void readsAnyTextWithoutFailing() {
        var random = new Random(1);
        List<String> pieces = List.of(
                "import ", "export ", "type ", "a", " as ", "{", "}", ",", " from ", "'a'", ";", "\n", "/*", "*/", "//",
                "*", "<", ".");
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 30_000); round++) {
            String code = "import "
                    + random.ints(random.nextInt(10), 0, pieces.size())
                            .mapToObj(pieces::get)
                            .collect(joining());
            PlainScript.scan(code, PlainScript.UnusedImports.KEPT)
                    .ifPresent(syntax -> assertThat(syntax.references())
                            .as(code)
                            .allMatch(
                                    found -> code.startsWith("import", found.start()) && found.end() <= code.length()));
        }
    }
}
