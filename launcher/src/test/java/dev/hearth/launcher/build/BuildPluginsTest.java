package dev.hearth.launcher.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Rollup's hooks in a build. */
class BuildPluginsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void pluginsTakePartInEveryStage() {
        BuiltProject built = BuiltProject.of(trial.project().writeAll("""
                --- vite.config.js
                import fs from 'node:fs';
                const seen = [];
                const note = (name) => () => { seen.push(name); };
                let worklet;
                export default { build: { rollupOptions: { output: { banner: '/* banner */',
                  assetFileNames: ({ names }) => names[0].endsWith('.css') ? 'css/[name].css' : '[name].[hash:9].[ext]',
                } } }, plugins: [{
                  name: 'all', renderStart: note('renderStart'), buildEnd: note('buildEnd'),
                  buildStart() { worklet = this.emitFile({ type: 'chunk', id: 'worklet.js' }); },
                  resolveId: (id) => id === 'virtual:url' ? '\\0url' : null,
                  load(id) {
                    if (id !== '\\0url') return;
                    const file = this.emitFile({ type: 'asset', name: 'made.txt', source: 'emitted' });
                    return `export default import.meta.ROLLUP_FILE_URL_${file};`;
                  },
                  renderChunk: (code, chunk) => code.replace('CHUNK', chunk.name),
                  transformIndexHtml: (html, { chunk }) => [{ tag: 'title', children: chunk.name }],
                  generateBundle(options, bundle) {
                    delete bundle['css/index.css'];
                    this.emitFile({ type: 'asset', fileName: 'worklet.txt', source: this.getFileName(worklet) });
                    this.emitFile({ type: 'asset', fileName: 'bytes.bin', source: new Uint8Array([65, 66]) });
                  },
                  writeBundle({ dir }) { seen.push(fs.existsSync(`${dir}/index.html`)); },
                  closeBundle() { fs.writeFileSync('dist/seen.txt', seen.join()); },
                }, { name: 'early', transformIndexHtml: { order: 'pre',
                  handler: () => [{ tag: 'script', attrs: { type: 'module', src: '/added.js' } }] } }] };
                --- main.js
                import url from 'virtual:url'; import './a.css';
                window.result = ['CHUNK', await (await fetch(url)).text(), document.title, added];
                --- added.js
                window.added = 'added';
                --- worklet.js
                console.log('worklet');
                --- a.css
                a { top: 0 }
                """));

        built.open(trial).sees("['index', 'emitted', 'index', 'added']");
        assertThat(built.text("seen.txt")).isEqualTo("buildEnd,renderStart,true");
        assertThat(built.text("worklet.txt")).isEqualTo(built.name("assets/worklet-[\\w-]{8}\\.js"));
        assertThat(built.text("bytes.bin")).isEqualTo("AB");
        assertThat(built.text("assets/index-.*js")).startsWith("/* banner */\n");
        assertThat(built.names("made\\.[\\w-]{9}\\.txt|css/.*")).hasSize(1);
    }

    @Test
    void pluginsChangeTheOptionsAndTheHashes() {
        TinyProject project = trial.project().writeAll("""
                --- vite.config.js
                let mode;
                export default { plugins: [{
                  name: 'options', configResolved(config) { mode = config.mode; },
                  options: (options) => ({ ...options, input: ['index.html', 'extra.js'] }),
                  outputOptions: (output) => ({ ...output, entryFileNames: () => 'js/[name]-[hash].js' }),
                  augmentChunkHash: ({ name }) => name === 'extra' ? mode : undefined,
                }] };
                --- main.js
                window.result = 'page';
                --- extra.js
                console.log('extra');
                """);

        BuiltProject built = BuiltProject.of(project);
        built.open(trial).sees("'page'");
        String page = built.name("js/index-.*");
        String extra = built.name("js/extra-.*");
        String code = built.text(extra);

        BuiltProject salted = BuiltProject.of(project, "--mode", "staging");
        assertThat(salted.name("js/index-.*")).isEqualTo(page);
        assertThat(salted.name("js/extra-.*")).isNotEqualTo(extra);
        assertThat(salted.text("js/extra-.*")).isEqualTo(code);
    }
}
