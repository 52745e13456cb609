package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Two developers share a hub, and change their checkouts at random. After each step, what each is served must equal
 * what a server with no cache serves. {@code -Dsteps=10000 -Dseed=7} makes a long run.
 */
class NeverStaleTest {
    private static final int STEPS = Integer.getInteger("steps", 40);
    private static final int CHANGES = 11;
    private static final List<String> PARTS = List.of("a", "b", "c");
    private static final List<String> SPELLINGS = List.of(".js", ".ts", "/index.ts");

    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @RegisterExtension
    final Trial trial = new Trial();

    private final Random random = new Random(Long.getLong("seed", 1));

    @Test
    void whatIsServedNeverDiffersFromAServerWithNoCache() {
        List<Developer> developers = List.of(new Developer(PackMode.NEVER), new Developer(PackMode.ALWAYS));
        assertThat(Checkout.walk(developers, STEPS, random)).isGreaterThan(STEPS / 4);
    }

    private final class Developer extends Checkout {
        Developer(PackMode pack) {
            super(trial, hub, pack);
            project.install("tool", "module.exports = 0;").write("main.ts", """
                    import 'tool'; import './a'; import './look.css'; import '@/one';
                    class Box { lid?: string }
                    console.log(Box, import.meta.env, import.meta.glob('./extra/*.js', { eager: true }));
                    import.meta.hot.accept();
                    """);
            project.write("look.css", "@import './part.css';").write("part.css", "a { top: 0 }");
            project.write("left/one.js", "console.log('left');").write("right/one.js", "console.log('right');");
            project.write("hearth.config.json", config("left"));
            PARTS.forEach(part -> project.write(part + ".js", "export {};"));
            start();
        }

        @Override
        Object actAndCheck(String label) {
            int choice = random.nextInt(CHANGES + 2);
            // A packed page is taken up again if nothing has changed, so any kind of change must be tried in between.
            String action = choice < CHANGES
                    ? change(choice)
                    : restartAround(() -> random.nextBoolean() ? "nothing" : change(random.nextInt(CHANGES)));
            Map<String, String> expected = servedWithNoCache();
            awaitEqual(label + action, () -> Served.by(server), expected);
            return expected;
        }

        /** Values come from a small range, so that one developer often writes what the other has compiled. */
        private String change(int choice) {
            int n = random.nextInt(3);
            String part = PARTS.get(random.nextInt(PARTS.size()));
            return switch (choice) {
                case 0, 1, 2 -> write(spellingOnDisk(part), sourceFor(n));
                case 3 -> write(part + SPELLINGS.get(n), sourceFor(n));
                case 4 -> rename(spellingOnDisk(part), part + SPELLINGS.get(n));
                case 5 -> toggle(random.nextBoolean() ? spellingOnDisk(part) : "extra/" + n + ".js", "export {};");
                case 6 -> write("part.css", "a { top: " + n + "px }");
                case 7 -> write("node_modules/tool/index.js", "module.exports = " + n + ";");
                case 8 ->
                    write(
                            "tsconfig.json",
                            "{ \"compilerOptions\": { \"useDefineForClassFields\": " + (n == 0) + " } }");
                case 9 -> write(".env", "VITE_N=" + n);
                default -> write("hearth.config.json", config(n == 0 ? "left" : "right"));
            };
        }

        private String sourceFor(int n) {
            String imported = random.nextBoolean() ? "import '/" + PARTS.get(n) + "';" : "";
            return imported + (random.nextInt(12) == 0 ? "export const = ;" : "export const n = " + n + ";");
        }

        private static String config(String folder) {
            return "{ \"resolve\": { \"alias\": { \"@\": \"/" + folder + "\" } } }";
        }

        private String spellingOnDisk(String part) {
            return SPELLINGS.stream()
                    .map(part::concat)
                    .filter(this::exists)
                    .findFirst()
                    .orElse(part + ".js");
        }

        private String rename(String from, String to) {
            File target = project.root().resolve(to).toFile();
            target.getParentFile().mkdirs();
            return "rename " + from + " to " + to + ": "
                    + project.root().resolve(from).toFile().renameTo(target);
        }
    }
}
