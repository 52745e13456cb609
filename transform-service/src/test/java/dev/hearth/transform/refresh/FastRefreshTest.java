package dev.hearth.transform.refresh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.transform.Original;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.syntax.Tokens;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonArray;
import io.vertx.junit5.VertxExtension;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VertxExtension.class)
class FastRefreshTest {
    private static final List<String> MODULES = List.of(
            "function App() { const [n] = useState(0); return n; } function helper() {} const Plain = () => null;",
            "const A = function () { React.useState(); }; let B = () => useRef(); const LIMIT = 3, Names = ['a'];",
            "const A = memo(forwardRef((props) => { useRef(); return props; })); const B = React.memo(() => null);",
            "function useOwn() { return useState(); } const A = observer(() => { useOwn(); useRef(); });",
            "const useShort = () => useState(1); function A() { useShort(); function useInner() { useRef(); } }",
            "const object = { method() { useState(); }, field: () => { useRef(); } };",
            "const Bold = styled.b`color: red`; function Uses() { return React.createElement(Bold); }");

    @Test
    void registersAndSignsWhatBabelsPluginDoes(Vertx vertx) throws IOException {
        var pairs = new JsonArray();
        try (var esbuild = new Esbuild(vertx)) {
            for (String module : MODULES) {
                String code = esbuild.transform(module, List.of("--format=esm", "--tree-shaking=false"))
                        .await()
                        .code();
                String ours = instrument(code);
                assertThat(ours.lines().count())
                        .as("at most a last line is added")
                        .isLessThanOrEqualTo(code.lines().count() + 1);
                pairs.add(JsonArray.of(code, ours));
            }
        }
        JsonArray results = Original.ask("run-refresh.mjs", pairs);
        for (int i = 0; i < MODULES.size(); i++) {
            assertThat(results.getJsonArray(i).getValue(1))
                    .as(MODULES.get(i))
                    .isEqualTo(results.getJsonArray(i).getValue(0));
        }
    }

    @Test
    void aSignatureChangesWithTheHooksAndWithNothingElse() {
        String before = keyOf("const [n] = useState(0);\n  return n;");
        assertThat(keyOf("const [n] = useState(0);\n  log();\n  return n + 1;")).isEqualTo(before);
        assertThat(List.of(keyOf("const [n] = useState(1);"), keyOf("useRef();\n  const [n] = useState(0);")))
                .doesNotContain(before);
    }

    private static String keyOf(String body) {
        return instrument("function A() {\n  " + body + "\n}\n").replaceFirst("(?s).*\\(A, \"(\\w+)\".*", "$1");
    }

    private static String instrument(String code) {
        return FastRefresh.instrument(Tokens.of(code), "runtime", "file", Source.of(code, "jsx"))
                .code();
    }
}
