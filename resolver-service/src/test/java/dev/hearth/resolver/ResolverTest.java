package dev.hearth.resolver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.ResolveMessages.Kind;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.ResolveSettings;
import dev.hearth.protocol.settings.ResolveSettings.Alias;
import dev.hearth.protocol.settings.TextPattern;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResolverTest {
    private Project project;

    @BeforeEach
    void create(@TempDir Path folder) throws IOException {
        project = new Project(folder);
    }

    @ParameterizedTest
    @CsvSource({
        "./menu, src/menu.js",
        "./menu/, src/menu/index.js",
        "./menu/., src/menu/index.js",
        "./user.service, src/user.service.ts",
        "./user.service.js, src/user.service.ts",
        "./v1.2, src/v1.2/index.tsx",
        "./nowhere/../menu, src/menu.js",
        "../src/menu.js?raw, src/menu.js?raw",
        "/src/menu, src/menu.js",
        "./100%.js, src/100%.js",
        "./c#.js, src/c#.js",
        "./why?.js, src/why?.js",
        "./why?.js?url, src/why?.js?url",
        "./caf\u00e9, src/cafe\u0301.js",
        "./my%20page.js, src/my page.js",
        "/robots.txt, Public[path=/robots.txt]",
        "/robots.txt?raw, public/robots.txt?raw",
        "https://example.com/a.js, External[url=https://example.com/a.js]",
        "node:fs, NodeBuiltIn[name=fs]",
        "fs/promises, NodeBuiltIn[name=fs/promises]",
        "events, node_modules/events/index.js"
    })
    void findsFiles(String specifier, String expected) throws IOException {
        project.touch("src/menu.js", "src/menu/index.js", "src/user.service.ts", "src/v1.2/index.tsx", "src/100%.js")
                .touch("src/c#.js", "src/why?.js", "src/cafe\u0301.js", "src/my page.js", "public/robots.txt")
                .touch("node_modules/events/index.js");
        assertThat(project.resolve(specifier)).isEqualTo(expected);
    }

    @Test
    void takesAbsolutePathsAndFileUrls() throws IOException {
        Path file = project.touch("src/a b.js").root.resolve("src/a b.js");
        for (String specifier :
                List.of(file.toString(), "/@fs" + file, file.toUri().toString())) {
            assertThat(project.resolve(specifier)).isEqualTo("src/a b.js");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            ./header.js; letter case differs from Header.js | change the import to "./Header.js"
            ./header; letter case differs from Header.js | change the import to "./Header"
            ./Parts/cart.js; change the import to "./parts/cart.js"
            ./parts/crat.js; change the import to "./parts/cart.js"
            ./parts; a folder with no index file
            ./absent.js; create the file
            Header; write "./Header"
            raect; change the import to "react"
            left-pad; npm install left-pad
            react/sever; does not export "./sever" | import what it does: "react/server"
            react/server; under the conditions browser, development, import, module
            broken; node_modules/broken/package.json:1:10: not valid JSON
            virtual:icons; no alias, tsconfig path or plugin
            """)
    void saysWhatWasMeant(String specifier, String advice) throws IOException {
        project.touch("src/Header.js", "src/parts/cart.js")
                .write("node_modules/react/package.json", "{'exports': {'./server': {'node': './s.js'}}}")
                .write("node_modules/broken/package.json", "{'main': }");
        assertThat(project.resolve(specifier)).contains(advice);
    }

    @Test
    void namesPlugAndPlay() throws IOException {
        assertThat(project.touch(".pnp.cjs").resolve("react")).contains("Plug'n'Play", "nodeLinker: node-modules");
    }

    @Test
    void appliesTheBrowserMap() throws IOException {
        String index = "node_modules/kit/index.js";
        project.write("node_modules/kit/package.json", """
                        {'browser': {'./io.node.js': './io.web.js', './debug.js': false, 'fs': false,
                          'http': 'web-http', './a.js': './b.js', './b.js': './a.js'}}""")
                .touch(index, "node_modules/kit/io.node.js", "node_modules/kit/io.web.js", "node_modules/kit/debug.js")
                .touch("node_modules/web-http/index.js", "node_modules/kit/a.js", "node_modules/kit/b.js");
        assertThat(project.resolve("./io.node", index, Kind.REQUIRE)).isEqualTo("node_modules/kit/io.web.js");
        assertThat(project.resolve("kit/io.node")).isEqualTo("node_modules/kit/io.web.js");
        assertThat(project.resolve("./debug", index, Kind.REQUIRE)).isEqualTo("Empty[]");
        assertThat(project.resolve("fs", index, Kind.REQUIRE)).isEqualTo("Empty[]");
        assertThat(project.resolve("http", index, Kind.REQUIRE)).isEqualTo("node_modules/web-http/index.js");
        assertThat(project.resolve("kit/a")).contains("circle");
    }

    @Test
    void prefersTheModuleFieldToAScriptTagBuild() throws IOException {
        project.write("node_modules/a/package.json", "{'browser': 'umd.js', 'module': 'esm.js'}")
                .touch("node_modules/a/umd.js", "node_modules/a/esm.js");
        assertThat(project.resolve("a")).isEqualTo("node_modules/a/esm.js");
        project.write("node_modules/a/umd.js", "export default 1");
        assertThat(project.resolve("a")).isEqualTo("node_modules/a/umd.js");
    }

    @Test
    void followsLinksAndRecordsThem() throws IOException {
        project.touch("store/tool@1/node_modules/tool/index.js", "store/inner/index.js")
                .link("store/tool@1/node_modules/inner", "../../inner")
                .link("node_modules/tool", "../store/tool@1/node_modules/tool")
                .link("node_modules/loop", "loop");
        String tool = project.resolve("tool");
        assertThat(tool).isEqualTo("store/tool@1/node_modules/tool/index.js");
        assertThat(project.resolve("inner", tool, Kind.REQUIRE)).isEqualTo("store/inner/index.js");
        assertThat(project.resolve("loop")).contains("cannot find the package");
        assertThat(project.answer("tool", "src/main.js", Kind.IMPORT).lookups())
                .contains(project.root.resolve("node_modules/tool"), project.root.resolve("src/node_modules"));
    }

    @Test
    void appliesAliasesAndDedupe() throws IOException {
        var defaults = ResolveSettings.DEFAULTS;
        project.settings = project.settings.with(new ResolveSettings(
                List.of(
                        new Alias(new TextPattern("^@(?=/|$)", ""), project.root + "/src"),
                        new Alias(new TextPattern("^~(.*)", ""), "/lib/$1$")),
                defaults.conditions(),
                defaults.mainFields(),
                defaults.mainFiles(),
                defaults.extensions(),
                defaults.moduleFolders(),
                List.of("one"),
                false,
                true));
        project.touch("src/a.ts", "lib/b$.js", "node_modules/one/index.js", "src/node_modules/one/index.js");
        assertThat(project.resolve("@/a?raw")).isEqualTo("src/a.ts?raw");
        assertThat(project.resolve("~b")).isEqualTo("lib/b$.js");
        assertThat(project.resolve("one")).isEqualTo("node_modules/one/index.js");
    }

    @ParameterizedTest
    @CsvSource({
        "STYLE, theme.css, src/theme.css",
        "STYLE, kit, node_modules/kit/kit.css",
        "STYLE, ~kit/kit.css, node_modules/kit/kit.css",
        "SASS, colours, src/_colours.scss",
        "SASS, mixins, src/mixins/_index.scss",
        "SASS, kit, node_modules/kit/kit.scss",
        "LESS, old, src/old.less",
        "URL, my%20font.eot?#iefix, src/my font.eot",
        "URL, #shadow, External[url=#shadow]"
    })
    void resolvesFromStyles(Kind kind, String specifier, String expected) throws IOException {
        project.write("node_modules/kit/package.json", "{'main': 'kit.js', 'style': 'kit.css', 'sass': 'kit.scss'}")
                .touch("node_modules/kit/kit.js", "node_modules/kit/kit.css", "node_modules/kit/kit.scss")
                .touch("src/theme.css", "src/_colours.scss", "src/mixins/_index.scss", "src/old.less")
                .touch("src/my font.eot");
        assertThat(project.resolve(specifier, "src/main.css", kind)).isEqualTo(expected);
    }

    @Test
    void recordsThePathsThatWouldWin() throws IOException {
        project.touch("src/word.ts");
        assertThat(project.answer("./word", "src/main.js", Kind.IMPORT).lookups())
                .contains(project.root.resolve("src/word.js"), project.root.resolve("src/word.ts"))
                .doesNotContain(project.root.resolve("src/word.json"));
    }

    @Test
    void sharesAnAnswerWithinAFolder() throws IOException {
        Resolver resolver = project.touch("src/a.js").resolver();
        assertThat(resolver.resolve(new Question("./a", ModuleId.of(project.root.resolve("src/b.js")), Kind.IMPORT)))
                .isSameAs(resolver.resolve(
                        new Question("./a", ModuleId.of(project.root.resolve("src/c.js")), Kind.IMPORT)));
    }

    @Test
    void readsTsconfigReferencesAndWhatTheyExtend() throws IOException {
        project.write(
                        "tsconfig.json",
                        "\uFEFF{/* all */ 'files': [], 'references': [{'path': './tsconfig.app.json'},]}")
                .write("tsconfig.app.json", """
                        {'extends': ['@team/base', './configs/paths'], 'include': ['src/**/*.ts', '*.tsx'],
                         'exclude': ['src/legacy'], 'compilerOptions': {'target': 'ES2022', 'outDir': 'dist'}}""")
                .write("node_modules/@team/base/tsconfig.json", "{'compilerOptions': {'jsx': 'react-jsx'}}")
                .write("configs/paths.json", "{'compilerOptions': {'paths': {'@/*': ['../none/*', '../src/*']}}}")
                .touch("src/a.ts");
        assertThat(project.resolve("@/a", "src/deep/main.ts", Kind.IMPORT)).isEqualTo("src/a.ts");
        assertThat(project.resolve("@/a", "src/legacy/main.ts", Kind.IMPORT)).contains("cannot find");
        var tsconfig = project.resolver().tsconfig(project.root.resolve("main.tsx"));
        assertThat(tsconfig.compilerOptions()).isEqualTo("{\"jsx\":\"react-jsx\",\"target\":\"es2022\"}");
        assertThat(tsconfig.lookups()).contains(project.root.resolve("configs/paths.json"));
    }

    @Test
    void usesTheBaseUrlOfAJsconfig() throws IOException {
        project.write("jsconfig.json", "{'compilerOptions': {'baseUrl': 'src'}}")
                .touch("src/parts/a.js");
        assertThat(project.resolve("parts/a")).isEqualTo("src/parts/a.js");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            {'extends': './tsconfig.json'}; extends itself
            {'extends': 'absent'}; cannot be found
            {'compilerOptions': ; not valid JSON
            """)
    void reportsABrokenTsconfig(String text, String problem) throws IOException {
        var tsconfig = project.write("tsconfig.json", text).resolver().tsconfig(project.root.resolve("a.ts"));
        assertThat(tsconfig.fault().problem()).contains(problem);
        assertThat(tsconfig.lookups()).contains(project.root.resolve("tsconfig.json"));
    }
}
