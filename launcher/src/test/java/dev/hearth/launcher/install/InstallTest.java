package dev.hearth.launcher.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.Child;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Installs each package outside the checkout. The git URL builds while the others are tried, so its test is late. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class InstallTest {
    private static final String URL = "http://[\\d.:]+";
    /** It needs both of the platform's programs, esbuild and Sass, and the config needs an engine. */
    private static final String APP = """
            --- hearth.config.ts
            import { defineConfig } from 'hearth';
            export default defineConfig({ define: { FUEL: '"oak"' } });
            --- look.scss
            $width: 7px; #root { width: $width * 2; }
            --- main.ts
            import './look.scss';
            const width: string = getComputedStyle(document.getElementById('root')).width;
            window.result = [FUEL, width];
            """;

    private static Packages packages;
    private static Path tarball;
    private static Path plainLauncher;
    private static TinyProject fromTarball;
    private static TinyProject fromGit;
    private static Child gitInstall;

    @RegisterExtension
    final Trial trial = new Trial();

    @BeforeAll
    static void install(@TempDir Path folder) throws IOException {
        packages = new Packages(folder.toRealPath());
        fromGit = packages.project("from git").writeAll(APP);
        gitInstall = packages.start(fromGit.root(), "npm", "install", "-D", packages.commitCopy());
        tarball = packages.pack();
        fromTarball = packages.project("from tarball").writeAll(APP);
        packages.start(fromTarball.root(), "npm", "install", "-D", tarball, "reboost@file:" + tarball)
                .exitsWith(0);
        plainLauncher = packages.unpackArchive(tarball);
    }

    @AfterAll
    static void endBuild() {
        gitInstall.close();
    }

    @Test
    void theTarballServesFromAScript() {
        Child npm = trial.keep(packages.start(fromTarball.root(), "npm", "run", "dev", "--", "--port", "0"));
        trial.open(npm.awaitPrinted(URL)).sees("['oak', '14px']");
    }

    /** Babel, core-js and SystemJS are most of the files that the package carries, and some are left out of it. */
    @Test
    void theTarballBuildsForOldBrowsers() {
        fromTarball.writeAll("""
                --- site/index.html
                <script type="module" src="/main.js"></script>
                --- site/main.js
                window.result = [import.meta.env.LEGACY, [1, 2].at(-1)];
                --- site/hearth.config.js
                import { legacy } from 'hearth/frameworks';
                export default { plugins: [legacy({ targets: 'chrome 60', renderModernChunks: false })] };
                """);
        Path hearth = fromTarball.root().resolve("node_modules/.bin/hearth");
        packages.start(fromTarball.root(), hearth, "build", "site").exitsWith(0);
        Child preview = trial.keep(packages.start(fromTarball.root(), hearth, "preview", "site", "--port", "0"));
        trial.open(preview.awaitPrinted(URL)).sees("[true, 2]");
    }

    @Test
    void plainNodeImportsAndRequiresIt() {
        String script = """
                import { defineConfig, mergeConfig } from 'hearth';
                import { vue } from 'hearth/frameworks';
                import { start } from 'reboost';
                import { createRequire } from 'node:module';
                const required = createRequire(import.meta.url)('hearth');
                const { base } = mergeConfig(defineConfig({ base: '/a/' }), required.defineConfig({ base: '/b/' }));
                console.log(base, vue().name, typeof start);
                """;
        assertThat(packages.start(fromTarball.root(), "node", "--input-type=module", "-e", script)
                        .exitsWith(0))
                .isEqualTo("/b/ vite:vue function\n");
    }

    @Test
    void typesAcceptWhatIsRightAndRefuseWhatIsWrong() {
        fromTarball.writeAll("""
                --- typed/tsconfig.json
                { "compilerOptions": { "strict": true, "module": "preserve", "types": ["hearth/client"] } }
                --- typed/all.ts
                import { defineConfig } from 'hearth';
                import { react } from 'hearth/frameworks';
                import { builtInPlugins, start } from 'reboost';
                import { hot } from 'reboost/hmr';
                import './plain.css';
                import classes from './a.module.scss';
                import logo from './logo.svg';
                import text from './all.ts?raw';
                import url from './all.ts?url';
                import Starter from './all.ts?worker';
                declare const published: { name: string; apply(config: { ofVite: true }): boolean };
                defineConfig({ plugins: [react(), published], server: { port: 1 } });
                defineConfig({ plugins: [{ name: 'own', generateBundle(_, bundle) {
                  this.emitFile({ type: 'asset', fileName: 'list', source: Object.keys(bundle).join() });
                } }] });
                const all: string[] = [classes.box, logo, text, url, import.meta.env.MODE, hot.id];
                const worker: Worker = new Starter();
                const lazy: Promise<{ n: 1 }> = import.meta.glob<{ n: 1 }>('./*.ts').a();
                const eager: string = import.meta.glob<string>('./*.ts', { eager: true, query: '?raw' }).a;
                import.meta.hot?.accept(['./a'], ([a]) => a?.name);
                start({ entries: [['a', 'b']], plugins: [builtInPlugins.FilePlugin()] }).then(({ stop }) => stop());
                // @ts-expect-error
                defineConfig({ server: { port: 'one' } });
                // @ts-expect-error
                const mode: number = import.meta.env.MODE;
                // @ts-expect-error
                const size: number = logo;
                // @ts-expect-error
                const box: number = classes.box;
                // @ts-expect-error
                import.meta.hot.accept();
                // @ts-expect-error
                hot.self.refuse();
                """);
        packages.start(
                        fromTarball.root(),
                        Trial.CHECKOUT.resolve("node_modules/.bin/tsc"),
                        "--noEmit",
                        "--project",
                        "typed")
                .exitsWith(0);
    }

    @Test
    void aReboostScriptRunsOnceWithItsOwnPlugins() {
        fromTarball.writeAll("""
                --- old/public/index.html
                <script type="module" src="dist/index.js"></script>
                --- old/index.js
                import { hot } from 'reboost/hmr';
                import.meta.hot.on('vite:ws:connect', () => { window.isConnected = true; });
                window.result = () => window.isConnected && WORD + 1;
                hot.self.accept();
                --- old/reboost.js
                const { start } = require('reboost');
                let seen = 0;
                const transformContent = ({ code }) => ++seen && { code: code.replace('WORD', '"fire"') };
                console.log('begun');
                start({
                  entries: [['./index.js', './public/dist/index.js']],
                  contentServer: { root: './public', port: 0 },
                  plugins: [{ name: 'word', transformContent, stop: () => console.log('plugin saw', seen > 0) }],
                }).then(({ stop, proxyServer, contentServer }) => {
                  console.log('serving', contentServer.local, typeof proxyServer);
                  process.once('SIGTERM', () => stop().then(() => console.log('stopped')));
                });
                """);
        Child script = trial.keep(packages.start(fromTarball.root().resolve("old"), "node", "reboost.js"));
        Tab tab = trial.open(script.awaitPrinted("serving (\\S+) string")).sees("'fire1'");
        tab.seesHot(() -> fromTarball.edit("old/index.js", "+ 1", "+ 2"), "'fire2'");

        script.stopsWithItsChildren();
        assertThat(script.exitsWith(0)).containsOnlyOnce("begun").contains("plugin saw true", "stopped");
    }

    @Test
    void aReboostScriptWithAWrongOptionFailsWithIt() {
        fromTarball.write("wrong/serve.js", "require('reboost').start({ entries: ['one'] });");
        assertThat(packages.start(fromTarball.root().resolve("wrong"), "node", "serve.js")
                        .exitsWith(1))
                .contains("serve.js: the option entries must be");
    }

    @Test
    void aCreatedProjectDependsOnTheSameTarball() throws IOException {
        packages.start(fromTarball.root(), "npx", "--no", "--", "hearth", "create", "../new", "-t", "vue")
                .exitsWith(0);
        assertThat(json(packages.folder().resolve("new/package.json"))
                        .getJsonObject("devDependencies")
                        .getMap())
                .containsEntry("hearth", "file:" + tarball);
    }

    @Test
    void aMissingOrOldJavaGetsOneLine() {
        Path old = packages.project("java 8")
                .write("bin/java", "#!/bin/sh\necho 'java version \"1.8.0_1\"' >&2")
                .root();
        assertThat(old.resolve("bin/java").toFile().setExecutable(true)).isTrue();
        for (Path launcher : List.of(plainLauncher, fromTarball.root().resolve("node_modules/.bin/hearth"))) {
            Map.of(old, "is Java 8, which is too old", old.resolve("gone"), "found no Java")
                    .forEach((home, problem) -> assertThat(
                                    packages.start(old, Map.of("JAVA_HOME", home.toString()), launcher)
                                            .exitsWith(1))
                            .hasLineCount(1)
                            .contains(problem, "Install Java 17 or later"));
        }
    }

    @Test
    void theTarballFitsAnyPlatform() throws IOException {
        assertThat(packages.start(packages.folder(), "tar", "-tzf", tarball).exitsWith(0))
                .doesNotContain("/@esbuild/", "/sass-embedded-", ".jsa");
        JsonObject tools = json(Trial.CHECKOUT.resolve("engines/tools/package.json"));
        JsonObject programs = json(Trial.CHECKOUT.resolve("package.json")).getJsonObject("optionalDependencies");
        assertThat(programs.getMap())
                .containsAllEntriesOf(
                        tools.getJsonObject("optionalDependencies").getMap())
                .containsEntry(
                        "@esbuild/win32-x64",
                        tools.getJsonObject("dependencies").getValue("esbuild"));
        assertThat(programs.stream().map(Map.Entry::getValue).distinct()).hasSize(2);
    }

    @Test
    void bothPackagesHaveANoticeForAllThatTheyCarry() throws IOException {
        for (Path root : List.of(fromTarball.root().resolve("node_modules/hearth"), plainLauncher.getParent())) {
            assertThat(new Notices(root).gaps()).as("what NOTICE.md must cover").isEmpty();
        }
    }

    @Test
    @Order(Order.DEFAULT + 1)
    void theGitUrlServesWithNpx() {
        gitInstall.exitsWith(0);
        Child npx = trial.keep(packages.start(fromGit.root(), "npx", "--no", "--", "hearth", "--port", "0"));
        trial.open(npx.awaitPrinted(URL)).sees("['oak', '14px']");
    }

    /** Last, as Hearth makes its class-data archive at a low priority, which a build would starve. */
    @Test
    @Order(Order.DEFAULT + 2)
    void thePlainArchiveServesWithNoNodeAndWritesOnlyToTheUsersCache() throws IOException {
        TinyProject project = packages.project("plain").writeAll(APP);
        for (String name : List.of("readlink", "dirname", "cat", "sed", "cksum", "tr")) {
            project.link("bin/" + name, onPath(name).toString());
        }
        var noNode = Map.of("PATH", project.root() + "/bin", "JAVA_HOME", System.getProperty("java.home"));
        List<Path> shipped = filesIn(plainLauncher.getParent());
        new TinyProject(packages.userCache()).write("any", "").delete(".");

        Child hearth = trial.keep(packages.start(project.root(), noNode, plainLauncher, "--port", "0"));
        trial.open(hearth.awaitPrinted(URL)).sees("['oak', '14px']");
        await().atMost(Child.PATIENCE)
                .ignoreExceptions()
                .until(() -> filesIn(packages.userCache()).stream().anyMatch(file -> file.endsWith("hearth.jsa")));
        // GraalJS's archive is being made by now.
        hearth.stopsWithItsChildren();

        assertThat(filesIn(plainLauncher.getParent())).containsExactlyInAnyOrderElementsOf(shipped);
        assertThat(filesIn(packages.userCache()))
                .noneMatch(file -> file.toString().contains(".jsa."));
        var loggingClasses = Map.of("JAVA_HOME", noNode.get("JAVA_HOME"), "HEARTH_JAVA_OPTIONS", "-Xlog:class+load");
        assertThat(packages.start(project.root(), loggingClasses, plainLauncher, "--version")
                        .exitsWith(0))
                .contains("dev.hearth.launcher.Main source: shared objects file");
    }

    private static Path onPath(String name) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow();
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.toList();
        }
    }

    private static JsonObject json(Path file) throws IOException {
        return new JsonObject(Files.readString(file));
    }
}
