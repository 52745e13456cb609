package dev.hearth.launcher.hub;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * As {@link NeverStaleTest}, with plugins of every grade. After a restart the very first answer must be right, so that
 * the check behind the page can hide no fault. {@code -Dsteps=5000 -Dseed=7} makes a long run.
 */
class NeverStaleWithPluginsTest {
    private static final int STEPS = Integer.getInteger("steps", 30);
    private static final List<String> PARTS = List.of("a", "b", "c");

    private static final List<Integer> LIVE_CHANGES = List.of(3, 4);
    private static final Pattern MARK =
            Pattern.compile("(tag-|word|mood|footer|printed|data|other)\\d|keyed|kept\\d[a-z,]+");

    /** Variables come from a file that Hearth reads for the config, as a test cannot change its own environment. */
    private static final String CONFIG = """
        import fs from 'node:fs';
        import { execFileSync } from 'node:child_process';
        import { loadEnv } from 'vite';
        import yaml from '@rollup/plugin-yaml';
        import wordy from 'wordy';
        process.env.MOOD = loadEnv('development', '.', '').PRIVATE_MOOD;
        const virtual = (name, make) => ({
          resolveId: (id) => (id === name ? `\\0${name}` : null),
          load: { filter: { id: new RegExp(name) }, handler: () => `export default ${JSON.stringify(make())};` },
        });
        const tags = new Map();
        let kept;
        export default { plugins: [
          yaml(),
          wordy,
          { name: 'keyed', getCacheKey: () => '1', transform: (code) => code.replace('KEYED', 'keyed') },
          { name: 'reader', transform(code) {
            if (!code.includes('KEPT')) return;
            kept ??= fs.readFileSync('kept.txt', 'utf8') + fs.readdirSync('listed');
            return code.replace('KEPT', kept);
          } },
          { name: 'moody', transform: (code) => code.replace('MOOD', process.env.MOOD),
            transformIndexHtml: (html) => html + fs.readFileSync('footer.txt', 'utf8') },
          { name: 'collector', ...virtual('all-tags', () => [...tags.values()].sort()),
            transform(code, id) { if (/[abc].js$/.test(id)) tags.set(id, String(code.match(/tag-\\d/))); } },
          %s && { name: 'program', ...virtual('printed', () => String(execFileSync('cat', ['printed.txt']))) },
        ] };
        """;

    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @RegisterExtension
    final Trial trial = new Trial();

    private final Random random = new Random(Long.getLong("seed", 1));

    @Test
    void whatIsServedIsAlwaysWhatThePluginsMakeOfTheFiles() {
        List<Developer> developers = List.of(new Developer(PackMode.NEVER), new Developer(PackMode.ALWAYS));
        assertThat(Checkout.walk(developers, STEPS, random)).isGreaterThan(Math.min(STEPS / 4, 100));
        developers.forEach(
                developer -> assertThat(Served.by(developer.server)).isEqualTo(developer.servedWithNoCache()));
    }

    private final class Developer extends Checkout {
        private final Map<String, String> files = new TreeMap<>();

        Developer(PackMode pack) {
            super(trial, hub, pack);
            project.write("main.js", "").write("listed/first", "");
            project.write("node_modules/wordy/package.json", "{ \"name\": \"wordy\", \"type\": \"module\" }");
            project.write("node_modules/wordy/index.js", """
                import word from './word.js';
                export default { name: 'wordy', transform: (code) => code.replace('WORD', word) };
                """);
            IntStream.rangeClosed(0, 10).forEach(kind -> change(kind, 0));
            start();
            Served.by(server);
        }

        @Override
        Object actAndCheck(String label) {
            // What a plugin keeps in memory, or has from another program, is new only to a new engine, as on Vite.
            if (random.nextInt(3) > 0) {
                String edit = change(LIVE_CHANGES.get(random.nextInt(LIVE_CHANGES.size())), random.nextInt(3));
                awaitEqual(label + edit, this::marksServed, marksExpected());
            } else {
                String restart = restartAround(
                        () -> random.nextInt(4) == 0 ? "nothing" : change(random.nextInt(12), random.nextInt(3)));
                assertThat(marksServed()).as("%s", label + restart).isEqualTo(marksExpected());
            }
            return marksExpected();
        }

        private List<String> marksServed() {
            return marksIn(Served.text(server));
        }

        /** What the plugins must make of the files as they are now. */
        private List<String> marksExpected() {
            String kept = files.get("kept.txt") + (exists("listed/second") ? "first,second" : "first");
            String parts = PARTS.stream().map(part -> files.get(part + ".js")).collect(joining());
            String modules = (parts + files.get("other.js"))
                    .replace("KEYED", "keyed")
                    .replace("KEPT", kept)
                    .replace("WORD", files.get("node_modules/wordy/word.js"))
                    .replace("MOOD", files.get(".env"));
            String tags = marksIn(parts).stream()
                    .filter(mark -> mark.startsWith("tag-"))
                    .collect(joining(" "));
            String printed = files.get("main.js").contains("printed") ? files.get("printed.txt") : "";
            return marksIn(String.join(" ", modules, tags, printed, files.get("data.yaml"), files.get("footer.txt")));
        }

        private static List<String> marksIn(String text) {
            return MARK.matcher(text).results().map(MatchResult::group).sorted().toList();
        }

        private String change(int kind, int n) {
            return switch (kind) {
                case 0, 1, 2 ->
                    write(
                            PARTS.get(kind) + ".js",
                            "console.log('tag-" + n + " KEYED WORD', '" + (n == 0 ? "KEPT" : "MOOD") + "');");
                case 3 -> write("data.yaml", "n: data" + n);
                case 4 -> write("other.js", "console.log('KEYED WORD MOOD other" + n + "');");
                case 5 -> write("kept.txt", "kept" + n);
                case 6 -> write(".env", "PRIVATE_MOOD=mood" + n);
                case 7 -> write("node_modules/wordy/word.js", "export default 'word" + n + "';");
                case 8 -> write("footer.txt", "footer" + n);
                case 9 -> write("printed.txt", "printed" + n);
                case 10 -> useProgram(n == 1);
                default -> toggle("listed/second", "");
            };
        }

        private String useProgram(boolean isUsed) {
            write(
                    "main.js",
                    "import './a.js'; import './b.js'; import './c.js'; import './data.yaml'; import './other.js';"
                            + "import 'all-tags';" + (isUsed ? "import 'printed';" : "") + "import.meta.hot.accept();");
            write("vite.config.js", CONFIG.formatted(isUsed));
            return "use the program: " + isUsed;
        }

        @Override
        String write(String name, String text) {
            files.put(name, text);
            return super.write(name, text);
        }
    }
}
