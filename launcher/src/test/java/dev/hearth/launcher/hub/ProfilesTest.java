package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.files.Resources;
import dev.hearth.protocol.settings.PackMode;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the profiles against the real packages. A teammate with some other files gets the first developer's work from
 * the hub, and must be served what a server with no cache serves. Each project is a resource: its files, then what the
 * teammate's differ in, then texts that must be served.
 */
class ProfilesTest {
    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @RegisterExtension
    final Trial trial = new Trial();

    @ParameterizedTest
    @ValueSource(strings = {"react", "vue", "solid"})
    void aTeammateIsServedWhatAFreshServerMakes(String name) throws IOException {
        String[] parts =
                Resources.text(ProfilesTest.class, "profiles/" + name + ".txt").split("(?m)^=== .*\n", -1);
        TinyProject first = trial.project("first").writeAll(parts[0]);
        try (RunningHearth server =
                trial.serve(first, PackMode.NEVER, hub.admin().team())) {
            assertThat(Served.text(server)).doesNotContain("Fix:");
            assertThat(server.stats().getJsonArray("grades"))
                    .isNotEmpty()
                    .allSatisfy(row -> assertThat(((JsonObject) row).getMap()).containsEntry("grade", "known"));
        }
        String stored = storedIn(first);
        assertThat(stored).doesNotContain("hush-hush");
        List<Object> unchanged = entriesOfUnchangedFiles();

        TinyProject second = trial.project("second").writeAll(parts[0]).writeAll(parts[1]);
        RunningHearth teammate = trial.serve(second, PackMode.NEVER, hub.admin().team());
        Map<String, String> served = Served.by(teammate);
        JsonObject stats = teammate.stats();
        assertThat(stats.getJsonObject("hits").getInteger("team")).isGreaterThan(stats.getInteger("compiled"));
        assertThat(String.join("\n", served.values()))
                .contains(parts[2].lines().toList())
                .doesNotContain("/first/");
        if (name.equals("vue")) {
            // The plugin was not shown the component that came from the hub until the page had been served.
            await().atMost(Tab.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> Files.readString(second.root().resolve("components.d.ts"))
                            .contains("RouterLink"));
        }
        teammate.close();
        assertThat(entriesOfUnchangedFiles()).isNotEmpty().isEqualTo(unchanged);
        assertThat(served).isEqualTo(Served.withNoCache(second, PackMode.NEVER));
    }

    @Test
    void onlyWhatAnUnknownPluginOrTheConfigPutsIntoAFileStaysOffTheHub() {
        TinyProject project = trial.project().writeAll("""
                --- .env
                VITE_KEY=hush-hush-and-long
                --- vite.config.js
                import { loadEnv } from 'vite';
                const additionalData = `$key: ${loadEnv('development', import.meta.dirname).VITE_KEY};`;
                const transform = (code) => code.includes('KEY') ? code.replace('KEY', 'hush-hush') : null;
                export default {
                  plugins: [{ name: 'own', enforce: 'pre', transform }],
                  css: { preprocessorOptions: { scss: { additionalData } } },
                };
                --- main.js
                import './word.ts'; import './key.ts'; import './look.module.css';
                --- word.ts
                export default 'left alone' as string;
                --- key.ts
                export default 'KEY' as string;
                --- look.module.css
                @import './key.scss';
                --- key.scss
                .key { content: $key }
                """);
        try (RunningHearth server =
                trial.serve(project, PackMode.NEVER, hub.admin().team())) {
            assertThat(Served.text(server)).contains("\"hush-hush\"", "content: hush-hush");
        }
        assertThat(entriesOnTheHub()).contains("left alone").doesNotContain("hush-hush");
    }

    private List<Object> entriesOfUnchangedFiles() {
        return hub.admin().get("/cache/entries?limit=500").getJsonArray("entries").stream()
                .filter(row -> ((JsonObject) row).getString("path").contains("same"))
                .toList();
    }

    /** All that the hub holds, which must name neither a secret nor the checkout. */
    private String storedIn(TinyProject project) {
        String all = entriesOnTheHub();
        assertThat(all).contains("\"plugins\"").doesNotContain(project.root().toString());
        return all;
    }

    private String entriesOnTheHub() {
        var all = new StringBuilder();
        for (Object row : hub.admin().get("/cache/entries?limit=500").getJsonArray("entries")) {
            JsonObject entry = (JsonObject) row;
            if (!entry.getString("step").equals("packages")) {
                all.append(hub.admin()
                        .get("/cache/entries/" + entry.getString("key"))
                        .encode());
            }
        }
        return all.toString();
    }
}
