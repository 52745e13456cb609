package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.BuiltProject;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the projects of {@code tooling/test-packages/plugins/catalog.txt}. Each starts with {@code === package: modes},
 * and has files as {@link TinyProject#writeAll} takes them. Among those, {@code expected} is the page's result, and
 * {@code expected FILE} is a pattern that the file must then hold.
 *
 * <p>CI runs a sample, which {@code tooling/test-packages} has. {@code tooling/scripts/try-plugins} installs and runs
 * all of them.
 */
class PluginCatalogTest {
    private static final Path CATALOG = Trial.CHECKOUT.resolve("tooling/test-packages/plugins");
    private static final Set<String> SAMPLE =
            Set.of("unocss", "vite-plugin-compression2", "vite-plugin-glsl", "vite-plugin-static-copy");

    /** A pattern of the packages' names. */
    private static final String CHOSEN = System.getProperty("plugins");

    @RegisterExtension
    final Trial trial = new Trial();

    record Case(String plugin, String mode, String files, Map<String, String> expected) {
        @Override
        public String toString() {
            return plugin + ", " + mode;
        }
    }

    static List<Case> cases() throws IOException {
        List<Case> cases = new ArrayList<>();
        for (String project :
                Files.readString(CATALOG.resolve("catalog.txt")).substring(4).split("(?m)^=== ", -1)) {
            String[] parts = project.split("(?m)^--- expected ?", -1);
            String[] head = parts[0].split(": |\n", 3);
            Map<String, String> expected = new TreeMap<>();
            for (int i = 1; i < parts.length; i++) {
                String[] check = parts[i].split("\n", 2);
                expected.put(check[0], check[1].strip());
            }
            if (CHOSEN == null ? SAMPLE.contains(head[0]) : head[0].matches(".*(" + CHOSEN + ").*")) {
                List.of(head[1].split(" ")).forEach(mode -> cases.add(new Case(head[0], mode, head[2], expected)));
            }
        }
        return cases;
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void doesItsJob(Case tried) {
        if (CHOSEN != null) {
            trial.project("all")
                    .link("node_modules", CATALOG.resolve("node_modules").toString());
        }
        TinyProject project = trial.project("all/app").writeAll(tried.files());
        String result = tried.expected().get("");
        if (tried.mode().equals("cached")) {
            trial.open(project, PackMode.NEVER).sees(result).close();
            trial.server().close();
            // Without the saved graph, only the cache that a team shares can spare the hooks.
            project.delete(".cache/graph");
            trial.open(project, PackMode.NEVER).sees(result);
            assertThat(trial.server().stats().getJsonArray("plugins").encode()).doesNotContain("\"transform\"");
        } else if (!tried.mode().equals("build")) {
            trial.open(project, tried.mode().equals("packs") ? PackMode.ALWAYS : PackMode.NEVER)
                    .sees(result);
        } else if (result == null) {
            BuiltProject.of(project);
        } else {
            BuiltProject.of(project).open(trial).sees(result);
        }
        tried.expected().forEach((file, pattern) -> {
            if (!file.isEmpty()) {
                assertThat(project.root().resolve(file)).content().containsPattern(pattern);
            }
        });
    }
}
