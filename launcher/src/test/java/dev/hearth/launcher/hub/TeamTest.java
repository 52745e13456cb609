package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.cache.CacheOptions.Team;
import dev.hearth.launcher.trial.Child;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.cache.HubMessages;
import dev.hearth.protocol.settings.PackMode;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TeamTest {
    private static final int DEPTH = 30;

    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void aTeammateGetsADeepGraphInOneRequest() {
        work(chain("first"), hub.admin().team()).close();
        RunningHearth second =
                work(chain("second"), hub.admin().newToken("reader", "read").team());
        assertThat(second.stats().getMap()).containsEntry("compiled", 0).containsEntry("teamRequests", 1);
        second.close();
        assertThat(second.log())
                .contains((DEPTH + 2) + " modules from the team cache, 0 compiled")
                .doesNotContain("warning");
        RunningHearth restarted = work(chain("second"), null);
        assertThat(restarted.stats().getLong("compiled")).isZero();
    }

    @Test
    void aProjectWithAnotherNameStillSharesAndCompilesOnlyWhatDiffers() {
        work(chain("first"), hub.admin().team()).close();
        TinyProject fork = chain("fork")
                .write("package.json", "{\"name\": \"fork\"}")
                .write("n" + DEPTH + ".ts", "export default 0;");
        assertThat(work(fork, hub.admin().team()).stats().getLong("compiled")).isBetween(1L, 2L);
    }

    @Test
    void sendsWhatWasCompiledDuringAnOutageOnceTheHubIsBack() {
        Relay network = trial.keep(new Relay(line -> URI.create(hub.admin().url())));
        network.setCut(true);
        RunningHearth server = work(chain("first"), new Rest(network.url(), Rest.ADMIN_TOKEN).team());
        network.setCut(false);
        await().atMost(Child.PATIENCE).until(() -> hub.admin().get("/cache").getLong("entries") > DEPTH);
        assertThat(server.log()).containsOnlyOnce("warning").contains("the team hub", "cannot be reached");
    }

    @ParameterizedTest
    @CsvSource({
        "text/html, <html>Sign in</html>, did not answer as a hub does",
        HubMessages.BATCH_TYPE + ", no frame at all, sent a damaged answer",
        "silence, , too slow"
    })
    void aWrongHubIsAMissWithOneWarning(String type, String body, String cause) {
        Vertx vertx = Vertx.vertx();
        trial.keep(() -> vertx.close().await());
        int port = vertx.createHttpServer()
                .requestHandler(request -> {
                    if (body != null) {
                        request.response().putHeader("content-type", type).end(body);
                    }
                })
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
        RunningHearth server = work(chain("app"), new Rest("http://127.0.0.1:" + port, "any").team());
        assertThat(server.log()).containsOnlyOnce("warning").contains(cause);
    }

    @Test
    void keepsEnvValuesAndLocalPathsOffTheHub() {
        TinyProject project = chain("app").write(".env", "VITE_KEY=private-value");
        project.write("n0.ts", "import './n1'; export default import.meta.env.VITE_KEY ? " + DEPTH + " : 0;")
                .write("n" + DEPTH + ".ts", "window.home = '" + project.root() + "/x'; export default 0;");
        work(project, hub.admin().team()).close();
        List<String> entries = hub.admin().get("/cache/entries?limit=500").getJsonArray("entries").stream()
                .map(row -> hub.admin()
                        .get("/cache/entries/" + ((JsonObject) row).getString("key"))
                        .encode())
                .toList();
        assertThat(entries)
                .hasSizeGreaterThan(DEPTH)
                .noneMatch(entry -> entry.contains("private-value") || entry.contains("" + project.root()));
    }

    private TinyProject chain(String name) {
        TinyProject project = trial.project(name).write("main.ts", "import n from './n0'; window.result = n;");
        for (int i = 0; i < DEPTH; i++) {
            project.write("n" + i + ".ts", "import n from './n" + (i + 1) + "'; export default (n as number) + 1;");
        }
        return project.write("n" + DEPTH + ".ts", "export default 0 as number;");
    }

    private RunningHearth work(TinyProject project, Team team) {
        RunningHearth server = trial.serve(project, PackMode.ALWAYS, team);
        trial.open(server.url()).sees("" + DEPTH).close();
        return server;
    }
}
