package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the hub gives to a checkout that is unlike the one that filled it. */
class OtherCheckoutsTest {
    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void aBundleWithAnAbsentOptionalImportIsTheSameAtAnyDepth() {
        List<Integer> compiled = new ArrayList<>();
        for (String folder : List.of("agent/jobs/7/work/app", "laptop")) {
            TinyProject project = trial.project(folder)
                    .install("tool", "try { require('left-out'); } catch {}")
                    .write("main.js", "import 'tool';");
            try (RunningHearth server =
                    trial.serve(project, PackMode.NEVER, hub.admin().team())) {
                Served.by(server);
                compiled.add(server.stats().getInteger("compiled"));
            }
        }
        assertThat(compiled.get(0)).isPositive();
        assertThat(compiled.get(1)).isZero();
    }

    @Test
    void aSwitchOfBranchTakesASlowFileFromAFarHub() {
        try (RunningHearth other = trial.serve(
                slowProject("other", "feature"), PackMode.NEVER, hub.admin().team())) {
            Served.by(other);
        }
        Relay far = trial.keep(new Relay(line -> URI.create(hub.admin().url())));
        far.setLatency(40);
        TinyProject project = slowProject("own", "trunk");
        RunningHearth server = trial.serve(project, PackMode.NEVER, new Rest(far.url(), Rest.ADMIN_TOKEN).team());
        Served.by(server);
        // Only what comes after the start's burst is taken for an edit.
        server.awaitLog("from the team cache");

        project.write("slow.js", "console.log('feature');");
        await().atMost(Tab.PATIENCE).until(() -> Served.text(server).contains("feature by other"));
    }

    /** The plugin signs its work, which shows whose is served. */
    private TinyProject slowProject(String name, String branch) {
        return trial.project(name)
                .write("main.js", "import './slow.js';")
                .write("slow.js", "console.log('" + branch + "');")
                .write("vite.config.js", """
                    import path from 'node:path';
                    export default { plugins: [{ name: 'slow', getCacheKey: () => '1', transform: {
                      filter: { id: /slow/ },
                      async handler(code, id) {
                        await new Promise((done) => setTimeout(done, 900));
                        return code.replace("')", ` by ${path.basename(path.dirname(id))}')`);
                      },
                    } }] };
                    """);
    }
}
