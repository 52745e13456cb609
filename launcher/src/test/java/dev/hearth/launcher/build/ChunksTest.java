package dev.hearth.launcher.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChunksTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void aLazyImportInUnusedCodeGetsNoChunkAndChunksShareShortNames() {
        BuiltProject built = BuiltProject.of(trial.project().writeAll("""
                --- main.js
                import { aLongSharedName } from './tools.js';
                import('./route.js').then((route) => { window.result = [aLongSharedName(1), route.default]; });
                --- tools.js
                export const aLongSharedName = (n) => n + 1;
                export const onlyForThePanel = () => 'panel-helper';
                export const openPanel = () => import('./panel.js');
                --- panel.js
                import './panel.css'; import { onlyForThePanel } from './tools.js'; console.log(onlyForThePanel());
                --- panel.css
                a { top: 0 }
                --- route.js
                import { aLongSharedName } from './tools.js'; export default aLongSharedName(2);
                """));

        built.open(trial).sees("[2, 3]");
        assertThat(built.names("assets/.*")).hasSize(2);
        assertThat(String.join("", built.files().values())).doesNotContain("panel", "aLongSharedName");
    }

    @Test
    void scriptsThatSkipTheirOwnCompileRunAsThoseThatDoNot() {
        TinyProject project = trial.project().writeAll("""
                --- main.tsx
                import { createRoot } from 'react-dom/client';
                import { flushSync } from 'react-dom';
                import List from './list';
                flushSync(() => createRoot(root).render(<List />));
                window.result = [root.textContent, window.effects];
                --- list.tsx
                import {
                  Item } from './item';
                import { Shape } from './never-runs';
                import { Gone } from './only-declared';
                // A Shape() is only a type here.
                export default function List(props: { shape?: Shape }) {
                  return <><Item n={1} /><Item n={{ a: 1, a: 2 }.a} /></>;
                }
                --- item.jsx
                import { unused } from './runs.js';
                export const Item = ({ n }) => <b>{n}</b>;
                --- runs.js
                export const unused = (window.effects ??= []).push('runs');
                --- never-runs.ts
                export interface Shape {}
                (window.effects ??= []).push('never');
                """);

        BuiltProject direct = BuiltProject.of(project);
        direct.open(trial).sees("['12', ['runs']]");
        assertThat(direct.log())
                .containsPattern("list.tsx:7:\\d+: Duplicate key")
                .containsOnlyOnce("Bundling");
        BuiltProject.of(project, "--sourcemap").open(trial).sees("['12', ['runs']]");
    }

    @Test
    void optionsAreHonouredOrNamed() {
        BuiltProject built = BuiltProject.of(trial.project().writeAll("""
                --- hearth.config.json
                { "build": { "polyfillModulePreload": true, "modulePreload": { "polyfill": false },
                  "commonjsOptions": { "transformMixedEsModules": true, "ignore": ["fs"] },
                  "dynamicImportVarsOptions": { "warnOnError": true, "exclude": ["src/**"] },
                  "rollupOptions": { "input": "entry.js", "preserveEntrySignatures": "strict",
                    "output": { "entryFileNames": "[name].js" } } } }
                --- entry.js
                import { shared } from './shared.js'; shared(); import('./lazy.js');
                --- lazy.js
                import { shared } from './shared.js'; shared();
                --- shared.js
                export const shared = () => console.log(1);
                """));

        assertThat(built.text("entry.js")).doesNotContain("export");
        assertThat(built.log()
                        .lines()
                        .filter(line -> line.startsWith("warning"))
                        .map(line -> line.replaceAll(".* ", "")))
                .containsExactlyInAnyOrder(
                        "build.polyfillModulePreload",
                        "build.commonjsOptions.ignore",
                        "build.dynamicImportVarsOptions.exclude");
    }

    /** Under Playwright, Chromium starts no shared worker from a data URL, so a plain worker runs that URL here. */
    @ParameterizedTest
    @ValueSource(strings = {"/", "./"})
    void inlineWorkersFindTheirFilesAndASharedOneHasOneAddress(String base) {
        TinyProject project = trial.project().writeAll("""
                --- main.js
                import Shared from './work?sharedworker&inline'; import Own from './work?worker&inline';
                const addresses = new Set();
                window.SharedWorker = function (url, options) {
                  addresses.add(`${url}`); return new Worker(url, options);
                };
                const read = async (url) => (await (await fetch(url)).text()).trim();
                const answer = (worker) => new Promise((done) => {
                  worker.onmessage = ({ data }) => done(Promise.all(data.map(read)));
                });
                const answers = await Promise.all([new Shared(), new Shared(), new Own()].map(answer));
                window.result = [answers.flat().join(' '), addresses.size];
                --- work.ts
                import { urls } from './urls'; postMessage(urls as string[]);
                --- urls.js
                import imported from './note.txt?no-inline';
                export const urls = [imported, new URL('./note.txt?no-inline', import.meta.url).href];
                --- note.txt
                noted
                """);

        BuiltProject.of(project, "--base", base).open(trial).sees("['noted noted noted noted noted noted', 1]");
    }
}
