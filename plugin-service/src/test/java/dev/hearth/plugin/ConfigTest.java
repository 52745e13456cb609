package dev.hearth.plugin;

import static dev.hearth.protocol.settings.EngineChoice.AUTO;
import static dev.hearth.protocol.settings.EngineChoice.NODE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.ConfigMessages.Loaded;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ConfigTest {
    private ConfigProject project;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        project = new ConfigProject(folder);
    }

    @AfterEach
    void leavesNoEngine() {
        project.close();
        await().until(() -> ConfigProject.runningEngines() == 0);
    }

    @Test
    void readsEnvFilesAsDotenvDoes() throws IOException {
        project.environment.putAll(Map.of("VITE_REAL", "real", "HOME_TOWN", "Oslo"));
        project.write(".env", """
                # a comment
                export VITE_A = base # trailing
                VITE_B=base
                VITE_QUOTED="one\\ntwo # kept"
                VITE_LINES='first
                VITE_NOT=a variable'
                VITE_REF=${VITE_B}/$HOME_TOWN/${NONE:-${VITE_A}}/\\$VITE_A
                VITE_LOOP=${VITE_LOOP}x
                VITE_REAL=file
                SECRET=hidden
                """)
                .write(".env.development", "VITE_B=mode\r\n")
                .write(".env.production", "VITE_A=other");
        assertThat(project.settings(AUTO).page().env())
                .isEqualTo(Map.of(
                        "VITE_A",
                        "base",
                        "VITE_B",
                        "mode",
                        "VITE_QUOTED",
                        "one\ntwo # kept",
                        "VITE_LINES",
                        "first\nVITE_NOT=a variable",
                        "VITE_REF",
                        "mode/Oslo/base/$VITE_A",
                        "VITE_LOOP",
                        "x",
                        "VITE_REAL",
                        "real"));
    }

    @ParameterizedTest
    @EnumSource(names = {"NODE", "GRAAL"})
    void runsATypeScriptConfigWithImportsOfEveryKind(EngineChoice engine) throws IOException {
        project.write("vite.config.ts", """
                import fs from 'node:fs';
                import { createHash } from 'crypto';
                import { fileURLToPath } from 'node:url';
                import { defineConfig, loadEnv, mergeConfig, createFilter } from 'vite';
                import vue from '@vitejs/plugin-vue';
                import { base } from './config/base';
                import legacy from './config/legacy.cjs';
                import { name } from './package.json';
                import { shout } from 'esm-tool';
                import whisper from 'cjs-tool';
                const { later } = await import('./config/base.js');
                const text: string = `
                import x from "y";
                import('z')`;
                console.log('{"id":1,"result":{}}');
                export default defineConfig(async ({ mode }) => mergeConfig(legacy, {
                  base, plugins: [vue()],
                  resolve: { alias: { '@': fileURLToPath(new URL('./src', import.meta.url)) } },
                  define: { ALL: [name, shout('a'), whisper('B'), later, text.length,
                    fs.readFileSync('VERSION', 'utf8'),
                    loadEnv(mode, process.cwd(), 'APP_').APP_REGION,
                    createHash('md5').update('a').digest('hex').slice(0, 4),
                    createFilter('**/*.a')('/x/y.a'), Buffer.from('é').toString('base64')] },
                }));
                """)
                .write("config/base.ts", "export const base: string = 'shop', later = __dirname.endsWith('config');")
                .write("config/legacy.cjs", "module.exports = { server: { port: require('./port.json') } };")
                .write("config/port.json", "4000")
                .write("package.json", "{ \"name\": \"app\" }")
                .write(
                        "node_modules/esm-tool/package.json",
                        "{ \"type\": \"module\", \"exports\": { \"import\": \"./a.js\" } }")
                .write(
                        "node_modules/esm-tool/a.js",
                        "import { normalizePath } from 'vite';"
                                + "export const shout = (x) => normalizePath(x).toUpperCase();")
                .write(
                        "node_modules/cjs-tool/index.js",
                        "module.exports = (x) => require('vite').normalizePath(x).toLowerCase();")
                .write("VERSION", "1.2")
                .write(".env", "APP_REGION=north");
        Settings settings = project.settings(engine);
        assertThat(settings.page().define())
                .containsEntry("ALL", "[\"app\",\"A\",\"b\",true,31,\"1.2\",\"north\",\"0cc1\",true,\"w6k=\"]")
                .containsKey("__VUE_OPTIONS_API__");
        assertThat(settings.page().base()).isEqualTo("/shop/");
        assertThat(settings.server().port()).isEqualTo(4000);
        assertThat(settings.resolve().aliases().get(0).replacement()).isEqualTo(project.root + "/src");
        assertThat(settings.compile().frameworks()).containsOnlyKeys("vue");
        assertThat(settings.sources())
                .contains(project.root.resolve("config/port.json"), project.root.resolve("VERSION"));
        await().untilAsserted(() -> assertThat(project.output).containsExactly("{\"id\":1,\"result\":{}}"));
        await().until(() -> ConfigProject.runningEngines() == 0);
    }

    @Test
    void aWarmStartRunsTheConfigOnlyIfWhatItReadHasChanged() throws IOException {
        project.write("word.txt", "one").write("vite.config.js", """
                import { readFileSync } from 'fs';
                import { createLogger } from 'vite';
                createLogger().info('ran');
                export default { define: { A: readFileSync('word.txt', 'utf8') + process.env.SUFFIX } };
                """);
        Settings cold = project.settings(NODE);
        project.environment.put("UNRELATED", "1");
        assertThat(project.settings(NODE))
                .isEqualTo(cold)
                .isEqualTo(project.load().settings());
        assertThat(project.output).hasSize(1);
        project.environment.put("SUFFIX", "!");
        assertThat(project.settings(NODE).page().define()).containsEntry("A", "one!");
        project.write("word.txt", "two");
        assertThat(project.settings(NODE).page().define()).containsEntry("A", "two!");
    }

    @Test
    void aConfigThatReadsTheClockRunsAtEveryStart() throws IOException {
        project.write("vite.config.js", "export default { define: { AT: Date.now() } };");
        assertThat(project.settings(NODE)).isNotEqualTo(project.settings(NODE));
    }

    @Test
    void aBrokenConfigLeavesTheLastGoodOneAndItsFunctions() throws IOException {
        String good = "export default { server: { proxy: { '/api': { target: 'http://localhost:1',"
                + " rewrite: (path) => path.slice(4) } } } };";
        project.write("vite.config.ts", good).settings(NODE);
        // The second start takes the cached config, and boots the engine only for the call.
        Settings settings = project.settings(NODE);
        var call = new ConfigMessages.Call(settings.server().proxy().get(0).rewrite(), "[\"/api/a\"]");
        assertThat(project.request(ConfigMessages.CALL, call).json()).isEqualTo("\"/a\"");
        project.write("part.ts", "type A = 1;\n\nexport const a = missing.name;")
                .write("vite.config.ts", "import './part';" + good);
        Loaded broken = project.load();
        assertThat(broken.fault().render()).contains("part.ts:3:", "missing is not defined");
        assertThat(broken.settings().sources()).contains(project.root.resolve("part.ts"));
        assertThat(broken.settings().server()).isEqualTo(settings.server());
        assertThat(project.request(ConfigMessages.CALL, call).json()).isEqualTo("\"/a\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            vite.config.js     | export default { a: ; };                      | vite.config.js:1:21: Unexpected
            vite.config.js     | import 'absent/x'; export default {};         | npm install -D absent
            vite.config.js     | export const a = 1;                           | exports no object
            vite.config.js     | export default { server: { port: 'x' } };     | server.port must be a whole number
            vite.config.js     | export default { define: { A: '' } };         | an expression
            vite.config.js     | export default { envPrefix: '' };             | every secret
            vite.config.js     | process.exit(3);                              | ended with status 3
            vite.config.js     | for (;;);                                     | the config file has not returned
            vite.config.js     | export default new Promise(() => {});         | the config file has not finished
            hearth.config.json | { "base": }                                   | hearth.config.json:1:11
            hearth.config.json | { "root": "nowhere" }                         | a folder that exists
            """)
    void namesWhatIsWrong(String file, String text, String message) throws IOException {
        project.environment.put("HEARTH_ENGINE_DEADLINE_MS", message.contains("has not") ? "1500" : "30000");
        assertThat(project.write(file, text).start(NODE).fault().render()).contains(message);
    }

    @Test
    void warnsOnceOfEachOptionThatIsNotHonoured() throws IOException {
        project.write("vite.config.mjs", """
                import react from '@vitejs/plugin-react-swc';
                export default { plugins: [react({ plugins: [] })], ssr: {},
                  server: { hmr: { server: {} } }, test: {} };
                """).settings(NODE);
        project.load();
        assertThat(project.output)
                .containsExactlyInAnyOrder(
                        "warning: vite.config.mjs: Hearth does not honour the option ssr,"
                                + " as it has no server-side rendering",
                        "warning: vite.config.mjs: Hearth does not honour the option server.hmr.server",
                        "warning: vite.config.mjs: Hearth does not honour the option plugins of the react plugin");
    }

    @Test
    void preprocessorOptionsThatQuoteAVariableAreMarkedPrivate() throws IOException {
        project.write(".env", "MAP_KEY=private-text").write("vite.config.js", """
                import { loadEnv } from 'vite';
                const scss = { additionalData: `$key: "${loadEnv('development', '.', 'MAP_').MAP_KEY}";` };
                export default { css: { preprocessorOptions: { scss, less: { additionalData: '@a: 1;' } } } };
                """);
        JsonObject options =
                new JsonObject(project.settings(NODE).compile().css()).getJsonObject("preprocessorOptions");
        assertThat(options.getJsonObject("scss").fieldNames()).contains("private");
        assertThat(options.getJsonObject("less").fieldNames()).doesNotContain("private");
    }

    @Test
    void aJsonConfigNeedsNoEngine() throws IOException {
        project.environment.put("PATH", "");
        Settings settings = project.write("hearth.config.json", """
                { "pack": "never", "resolve": { "alias": { "@": "./src" } },
                  "server": { "watch": { "usePolling": true } } }
                """).settings(NODE);
        assertThat(settings.resolve().aliases().get(0).replacement()).isEqualTo(project.root + "/src");
        assertThat(settings.page().pack()).isEqualTo(PackMode.NEVER);
        assertThat(settings.watch().pollMillis()).isPositive();
    }

    @Test
    void namesAPackageThatGraalCannotLoad() throws IOException {
        project.environment.put("PATH", "");
        project.write("vite.config.js", "import 'fast'; export default {};")
                .write("node_modules/fast/index.js", "require('./binding.node');")
                .write("node_modules/fast/binding.node", "");
        assertThat(project.start(AUTO).fault().render()).contains("fast is a native add-on", "install Node");
    }
}
