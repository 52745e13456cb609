package dev.hearth.launcher.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.nio.file.Files;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Work that began under the settings of before may end after the new ones have taken over. */
class NewSettingsTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void aFaultUnderTheOldSettingsIsNotShownOnceTheyAreGone() {
        var project = trial.project().writeAll("""
                --- vite.config.js
                import { existsSync, writeFileSync } from 'node:fs';
                export default { plugins: [{ name: 'slow', async transform(code, id) {
                  if (!id.endsWith('/slow.js')) return;
                  writeFileSync(`${id}.begun`, '');
                  while (!existsSync(`${id}.released`)) await new Promise((wake) => setTimeout(wake, 10));
                  throw new Error('the old plugin failed');
                } }] };
                --- main.js
                window.result = import.meta.env.VITE_SETTINGS;
                --- slow.js
                export {};
                """);
        RunningHearth server = trial.serve(project, PackMode.NEVER);
        var underOldSettings = CompletableFuture.supplyAsync(() -> server.get("/slow.js"));
        await().atMost(Tab.PATIENCE).until(() -> Files.exists(project.root().resolve("slow.js.begun")));

        project.write("vite.config.js", "export default { define: { 'import.meta.env.VITE_SETTINGS': '\"new\"' } };");
        trial.open(server.url()).sees("'new'");
        project.write("slow.js.released", "");

        assertThat(underOldSettings).succeedsWithin(Tab.PATIENCE);
        assertThat(server.log()).doesNotContain("error");
    }
}
