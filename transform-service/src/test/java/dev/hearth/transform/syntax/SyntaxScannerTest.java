package dev.hearth.transform.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import dev.hearth.transform.Original;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.junit5.VertxExtension;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VertxExtension.class)
class SyntaxScannerTest {
    private static final List<String> NAMES = List.of("a", "of", "get", "async", "set", "from", "as");
    private static final List<String> EXPRESSIONS = List.of(
            "N",
            "N(E)",
            "N.N",
            "N?.N",
            "N?.(E)",
            "new N(E)",
            "(E ? E : E)",
            "[...E, E]",
            "`t${E}u${E}`",
            "N`${E}`",
            "({ N, N: E, [E]: E, N() { S }, get N() { S }, async *N() {}, ...E })",
            "((N) => E)",
            "(async () => await E)",
            "(E ? async () => 1 : E)",
            "(E / E / 2)",
            "/[/'\"`]N}/g.test(E)",
            "(E in E)",
            "import.meta.N",
            "import('./N.js')",
            "(class extends N { N = E; static N; static { S } N() { S } get N() { return E; } #N = E })",
            "'import N'",
            "(function N(N) { S })",
            "(typeof N)",
            "(E, E)");
    private static final List<String> STATEMENTS = List.of(
            "use(E);",
            "if (E) /x/.exec(E); else { S }",
            "for (const N of E) { S }",
            "N: for (;;) { S break; }",
            "switch (E) { case E: { S } default: use(E); }",
            "{ let { N = E } = E; S }",
            "try { S } catch (N) { S }",
            "N, use(E);",
            "do use(E); while (E);");

    @Test
    void agreesWithTheOriginalsOnGeneratedModules(Vertx vertx) throws IOException {
        var random = new Random(11);
        List<String> sources = new ArrayList<>();
        for (int i = 0; i < Integer.getInteger("samples", 400); i++) {
            String awaits =
                    i % 4 == 0 ? "use(E ? async () => 1 : await E);" : i % 9 == 0 ? "for await (const x of E);" : "";
            sources.add("import a, { of, get, async, x as set, from, as } from 'm'; export * from 'n'; export { get };"
                    + expand("S S " + awaits, random, 4));
        }
        assertAgreement(vertx, sources, 250);
    }

    @Test
    void agreesWithTheOriginalsOnRealPackages(Vertx vertx) throws IOException {
        List<String> sources = new ArrayList<>();
        for (String folder :
                List.of("svelte/src/internal", "preact/src", "@vue/runtime-core/dist", "@vue/reactivity/dist")) {
            try (Stream<Path> files =
                    Files.walk(Original.PACKAGES.resolve("node_modules").resolve(folder))) {
                for (Path file : files.filter(path -> path.toString().matches(".*(/src/.*|esm-bundler)\\.js"))
                        .toList()) {
                    sources.add(Files.readString(file));
                }
            }
        }
        assertAgreement(vertx, sources, 80);
    }

    @Test
    void readsAnyTextToItsEnd() {
        var random = new Random(5);
        List<String> pieces =
                List.of(("{ } ( ) [ ] ` ${ ' \" / /* // \\ \n import export * as from class await => . meta hot "
                                + "accept new URL , ; : ? a function async require eval url")
                        .split(" "));
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 30_000); round++) {
            String text = random.ints(random.nextInt(25), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(joining(round % 2 == 0 ? " " : ""));
            ModuleSyntax syntax = SyntaxScanner.scan(Tokens.of(text), Set.of("require"));
            assertThat(syntax.references()).as(text).allMatch(reference -> reference.end() <= text.length());
        }
    }

    private static String expand(String template, Random random, int depth) {
        return Pattern.compile("\\b[NES]\\b").matcher(template).replaceAll(hole -> {
            List<String> choices =
                    hole.group().equals("N") || (depth == 0 && hole.group().equals("E"))
                            ? NAMES
                            : hole.group().equals("E") ? EXPRESSIONS : depth == 0 ? List.of(";") : STATEMENTS;
            return Matcher.quoteReplacement(expand(choices.get(random.nextInt(choices.size())), random, depth - 1));
        });
    }

    /** Generated text that is not valid, as with a label inside its own namesake, is left out. */
    private static void assertAgreement(Vertx vertx, List<String> sources, int atLeast) throws IOException {
        List<String> modules;
        try (var esbuild = new Esbuild(vertx)) {
            modules = Futures.mapAll(
                            sources,
                            source -> esbuild.transform(source, List.of("--format=esm"))
                                    .map(Esbuild.Transformed::code)
                                    .otherwise(""))
                    .await()
                    .stream()
                    .filter(code -> !code.isEmpty())
                    .toList();
        }
        assertThat(modules).hasSizeGreaterThan(atLeast);
        JsonArray expected = Original.ask("describe-modules.mjs", new JsonArray(modules));
        for (int i = 0; i < modules.size(); i++) {
            JsonObject found = describe(modules.get(i));
            for (Map.Entry<String, Object> fact : expected.getJsonObject(i)) {
                assertThat(found.getValue(fact.getKey()))
                        .as(fact.getKey() + " of " + modules.get(i))
                        .isEqualTo(fact.getValue());
            }
        }
    }

    private static JsonObject describe(String code) {
        ModuleSyntax syntax = SyntaxScanner.scan(Tokens.of(code), Set.of());
        return new JsonObject()
                .put(
                        "specifiers",
                        new JsonArray(syntax.references().stream()
                                .map(Reference::specifier)
                                .toList()))
                .put("metas", startsOf(syntax, kind -> kind == Mark.Kind.IMPORT_META))
                .put(
                        "exports",
                        new JsonArray(syntax.exports().stream()
                                .map(ModuleSyntax.Export::exported)
                                .toList()))
                .put("uses", startsOf(syntax, Mark.Kind::usesImport))
                .put("awaits", syntax.has(ModuleSyntax.Trait.AWAITS));
    }

    private static JsonArray startsOf(ModuleSyntax syntax, Predicate<Mark.Kind> kinds) {
        return new JsonArray(syntax.marks().stream()
                .filter(mark -> kinds.test(mark.kind()))
                .map(Mark::start)
                .toList());
    }
}
