package dev.hearth.launcher.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.protocol.sourcemap.SourceMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PreprocessorsTest {
    private static final String READ = """
            const style = (name) => getComputedStyle(root).getPropertyValue(name);
            const image = (name) => style(name).match(/\\/[\\w/.]*/)?.[0];
            """;

    @RegisterExtension
    final Trial trial = new Trial();

    private TinyProject allThree() {
        return trial.project().write("main.js", READ + """
                        import './a.scss'; import './b.less'; import './c.styl'; import './d.sass';
                        window.result = () => [...['--scss', 'top', '--styl', '--sass'].map(style),
                          ...['--scss-url', '--less-url', '--styl-url'].map(image)];
                        """).writeAll("""
                        --- vite.config.js
                        export default { resolve: { alias: { '@': `${__dirname}/theme` } },
                          css: { preprocessorOptions: {
                          scss: { additionalData: `@use "${__dirname}/theme/unit" as *;` },
                          sass: { loadPaths: ['theme'] },
                          less: { globalVars: { unit: '1px' } },
                          stylus: { additionalData: 'unit = 1px' },
                        } } };
                        --- a.scss
                        @use '@/parts'; @use 'kit';
                        #root { --scss: #{$unit * parts.$n * kit.$n}; }
                        --- b.less
                        @import '@/parts'; @import '~kit/more';
                        #root { top: (@unit * @n * @m); }
                        --- c.styl
                        @import '@/parts'
                        #root
                          --styl: (unit * n)
                        --- d.sass
                        @use 'unit'
                        #root
                          --sass: #{unit.$unit}
                        --- theme/_unit.scss
                        $unit: 1px;
                        --- theme/_parts.scss
                        $n: 2; #root { --scss-url: url(dot.svg); }
                        --- theme/parts.less
                        @n: 3; #root { --less-url: url('./dot.svg'); }
                        --- theme/parts.styl
                        n = 4
                        #root
                          --styl-url: url('./dot.svg')
                        --- theme/dot.svg
                        <svg xmlns="http://www.w3.org/2000/svg"/>
                        --- node_modules/kit/package.json
                        { "name": "kit", "main": "index.js", "sass": "lib/kit.scss" }
                        --- node_modules/kit/lib/kit.scss
                        $n: 10;
                        --- node_modules/kit/more.less
                        @m: 10;
                        """);
    }

    private static String sizes(String sizes) {
        return "[" + sizes + ", '/theme/dot.svg', '/theme/dot.svg', '/theme/dot.svg']";
    }

    @BothDeliveries
    void anEditToAPartialUpdatesTheSheetsThatUseItAndNoOther(PackMode pack) {
        TinyProject project = allThree();
        trial.open(project, pack)
                .sees(sizes("'20px', '30px', '4px', '1px'"))
                .seesHot(() -> project.edit("theme/_parts.scss", "2", "5"), sizes("'50px', '30px', '4px', '1px'"))
                .seesHot(() -> project.edit("theme/parts.less", "3", "6"), sizes("'50px', '60px', '4px', '1px'"))
                .seesHot(() -> project.edit("theme/parts.styl", "4", "7"), sizes("'50px', '60px', '7px', '1px'"));
        assertThat(trial.server().log().lines()).containsExactly("update: a.scss", "update: b.less", "update: c.styl");
    }

    @Test
    void lessAndStylusRunOnGraal() {
        trial.open(allThree(), EngineChoice.GRAAL).sees(sizes("'20px', '30px', '4px', '1px'"));
    }

    @Test
    void aFaultNamesItsPlaceAndGoesWithTheFix() {
        TinyProject project = allThree();
        Tab tab = trial.open(project, PackMode.NEVER).sees(sizes("'20px', '30px', '4px', '1px'"));
        project.edit("a.scss", "'kit'", "'later' as kit")
                .edit("theme/parts.less", "3", "@none")
                .edit("c.styl", "(unit * n)", "(unit * n");
        trial.server()
                .awaitLog("a.scss:1:17: Can't find stylesheet", "theme/parts.less:1:5: variable @none", "c.styl:");
        project.write("_later.scss", "$n: 1;")
                .edit("theme/parts.less", "@none", "1")
                .edit("c.styl", "* n", "* n)");
        tab.sees(sizes("'2px', '10px', '4px', '1px'"));
    }

    @Test
    void aMissingCompilerGetsTheCommandThatInstallsIt(@TempDir Path folder) throws IOException {
        var project =
                new TinyProject(folder.toRealPath()).write("pnpm-lock.yaml", "").write("a.less", "a { top: 0 }");
        assertThat(trial.serve(project, PackMode.NEVER).get("/a.less").body()).contains("pnpm add -D less");
    }

    @BothDeliveries
    void tailwindAndAutoprefixerFollowTheSourcesAndTheirConfigs(PackMode pack) {
        var project = trial.project()
                .link("node_modules/tailwindcss", Trial.CHECKOUT + "/tooling/test-packages/node_modules/tailwindcss3")
                .write("main.js", READ + """
                        import './app.css';
                        root.className = ['pt', 'pl'].map((side) => side + '-own').join(' ');
                        const sheet = () => document.querySelector('style').textContent;
                        window.result = () => [style('padding-top'), style('padding-left'),
                          sheet().includes('-ms-user')];
                        """)
                .writeAll("""
                        --- postcss.config.js
                        export default { plugins: { tailwindcss: {}, autoprefixer: {} } };
                        --- tailwind.config.js
                        export default { content: ['./src/**/*.html'], theme: { spacing: { own: '3px' } } };
                        --- .browserslistrc
                        ie 11
                        --- app.css
                        @tailwind utilities;
                        a { user-select: none; }
                        --- src/a.html
                        <p class="pt-own">
                        """);
        trial.open(project, pack)
                .sees("['3px', '0px', true]")
                .seesHot(() -> project.write("src/new/b.html", "<p class='pl-own'>"), "['3px', '3px', true]")
                .seesHot(() -> project.edit("tailwind.config.js", "3px", "4px"), "['4px', '4px', true]")
                .seesHot(() -> project.write(".browserslistrc", "chrome 120"), "['4px', '4px', false]");
    }

    @Test
    void sourceMapsNameThePartialsFromTheRoot() {
        var project = allThree().edit("vite.config.js", "css: {", "css: { devSourcemap: true,");
        RunningHearth server = trial.serve(project, PackMode.NEVER);
        Map.of("/a.scss", "/theme/_parts.scss", "/b.less", "/theme/parts.less").forEach((sheet, partial) -> {
            String encoded = server.get(sheet).body().replaceFirst("(?s).*base64,(\\S+) \\*/.*", "$1");
            String map = new String(Base64.getDecoder().decode(encoded), UTF_8);
            assertThat(SourceMap.parse(map).sources()).contains(partial);
            assertThat(map).doesNotContain(project.root().toString());
        });
    }

    @Test
    void functionsInTheConfigTakePart() {
        var project = trial.project()
                .writeAll("""
                --- vite.config.js
                const double = { postcssPlugin: 'double', Once: (root) => root.walkDecls((d) => { d.value += d.value;
                }) };
                const additionalData = (text, file) => `$name: ${file.slice(-6, -5)};${text}`;
                export default { css: { postcss: { plugins: [double] },
                  preprocessorOptions: { scss: { additionalData } } } };
                --- a.scss
                #root { --name: #{$name}; }
                """)
                .write("main.js", READ + "import './a.scss'; window.result = style('--name');");
        trial.open(project, PackMode.NEVER).sees("'aa'");
    }
}
