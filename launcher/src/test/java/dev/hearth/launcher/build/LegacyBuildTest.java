package dev.hearth.launcher.build;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LegacyBuildTest {
    private static final String RESULT = "[%s, 2, 'a-b', ['x', 'y'], 'rgb(255, 0, 0)', '3px', 'polyfilled']";
    private static final Pattern INLINE_SCRIPT = Pattern.compile("<script[^>]*>([^<]+)</script>");

    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void eachKindOfBrowserRunsOneBuild() throws Exception {
        TinyProject project = trial.project().writeAll("""
                --- vite.config.js
                import legacy, { cspHashes } from '@vitejs/plugin-legacy';
                const content = `script-src 'self' ${cspHashes.map((hash) => `'sha256-${hash}'`).join(' ')}`;
                const policy = { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content } };
                export default { plugins: [legacy({ targets: ['ie 11'], additionalLegacyPolyfills: ['./mine.js'] }),
                  { name: 'policy', transformIndexHtml: () => [policy] }] };
                --- mine.js
                window.mine ??= () => 'polyfilled';
                --- main.js
                import './a.css';
                window.runs = (window.runs ?? 0) + 1;
                class Box { #n = [1, 2].at(-1); get n() { return this.#n ?? 0; } }
                const lazy = await import('./lazy.js');
                window.result = [import.meta.env.LEGACY, new Box().n * runs, 'a b'.replaceAll(' ', '-'),
                  [...new Set('xy')], getComputedStyle(root).color, lazy.default, window.mine?.() ?? 'polyfilled'];
                --- lazy.js
                import './lazy.css'; export default getComputedStyle(root).paddingTop;
                --- a.css
                #root { color: red }
                --- lazy.css
                #root { padding-top: 3px }
                --- public/forget.js
                delete Array.prototype.at; delete String.prototype.replaceAll; delete Array.from; delete Object.assign;
                """);
        BuiltProject built = BuiltProject.of(project);
        String page = built.text("index.html");
        String forgetting = "<script src=\"/forget.js\"></script>";
        project.write(
                "dist/old.html",
                forgetting
                        + page.replaceAll("<script type=\"module\".*?</script>", "")
                                .replace(" nomodule", ""));
        // It has modules, and so skips the nomodule scripts, but it fails the test and cannot parse the modern chunks.
        project.write(
                "dist/between.html",
                forgetting
                        + page.replaceAll(
                                "<script type=\"module\"( cross|>window.__hearthIsModern =).*?</script>", ""));
        String url = built.serve(trial, null);

        for (String name : List.of("index.html", "old.html", "between.html")) {
            Tab tab = trial.open(url + name).sees(RESULT.formatted(!name.equals("index.html")));
            assertThat(tab.errors()).as(name).isEmpty();
        }
        assertThat(INLINE_SCRIPT.matcher(page).results()).hasSize(3);
        for (String name : built.names(".*-legacy-.*\\.js")) {
            Path acorn = Trial.CHECKOUT.resolve("engines/tools/node_modules/acorn/bin/acorn");
            String file = project.root().resolve("dist").resolve(name).toString();
            Process parsing = new ProcessBuilder("node", acorn.toString(), "--ecma5", "--silent", file)
                    .redirectErrorStream(true)
                    .start();
            assertThat(new String(parsing.getInputStream().readAllBytes(), UTF_8))
                    .as(name)
                    .isEmpty();
            assertThat(parsing.waitFor()).isZero();
        }
        assertThat(built.text("assets/polyfills-legacy-.*"))
                .contains("replaceAll", "polyfilled")
                .doesNotContain("padStart");
    }

    @Test
    void theOptionsChooseTheSetsAndTheirPolyfills() {
        TinyProject project =
                trial.project().write("main.js", "window.result = [import.meta.env.LEGACY, 'a'.padStart(2)];");
        Function<String, BuiltProject> buildWith = options -> BuiltProject.of(
                project.write("vite.config.js", "export default { build: { legacy: { " + options + " } } };"));

        BuiltProject onlyOld =
                buildWith.apply("renderModernChunks: false, polyfills: ['es.array.flat'], targets: { ie: 11 }");
        onlyOld.open(trial).sees("[true, ' a']");
        assertThat(onlyOld.text("index.html")).doesNotContain("module");
        assertThat(onlyOld.text("assets/polyfills-legacy-.*")).contains("flat").doesNotContain("padStart");

        BuiltProject onlyNew =
                buildWith.apply("renderLegacyChunks: false, modernPolyfills: true, modernTargets: 'chrome 55'");
        onlyNew.open(trial).sees("[false, ' a']");
        assertThat(onlyNew.names(".*legacy.*")).isEmpty();
        assertThat(onlyNew.text("assets/polyfills-.*")).contains("padStart");
    }
}
