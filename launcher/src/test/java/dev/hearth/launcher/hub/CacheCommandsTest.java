package dev.hearth.launcher.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.cache.store.StoredEntry;
import dev.hearth.launcher.trial.Child;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.settings.PackMode;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs {@code ./hearth} as a user does. */
class CacheCommandsTest {
    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void ciWarmsTheHubAndATeammateCompilesNothingEvenOnALazyRoute() {
        String token =
                run(hub.admin(), 0, "token", "create", "ci", "--role", "write").strip();
        Rest ci = new Rest(hub.admin().url(), token);
        assertThat(json(ci, "warm", app("ci")).getLong("sent")).isGreaterThanOrEqualTo(3);
        trial.open(trial.serve(app("laptop"), PackMode.NEVER, ci.team()).url()).sees("3");
        assertThat(trial.server().stats().getLong("compiled")).isZero();
        assertThat(run(hub.admin(), 0, "token", "list")).containsPattern("ci +write");
        run(hub.admin(), 0, "token", "revoke", "ci");
        assertThat(cache(ci, 1, "warm", app("later"))).contains("refused the token");
    }

    @Test
    void whyNamesTheTierAndWriterOrWhatDiffers() {
        json(hub.admin(), "warm", app("ci"));
        assertThat(cache(hub.admin(), 0, "why lazy.ts", app("same")))
                .contains("hit in the team tier, written by admin");
        TinyProject other =
                app("other").write("tsconfig.json", "{\"compilerOptions\": {\"experimentalDecorators\": true}}");
        assertThat(cache(hub.admin(), 0, "why lazy.ts", other))
                .contains("miss", "options:")
                .doesNotContain("input:");
    }

    @Test
    void verifyNamesTheWriterOfAnEntryThatDiffers() {
        TinyProject project = app("app");
        json(hub.admin(), "warm", project);
        assertThat(cache(hub.admin(), 0, "verify", project)).containsPattern("[1-9]\\d* entries checked, none differs");
        String key = hub.admin()
                .get("/cache/entries?path=lazy.ts")
                .getJsonArray("entries")
                .getJsonObject(0)
                .getString("key");
        CacheEntry real = hub.admin().fetch(List.of(new Digest(key))).get(0).entry();
        var changed = new CacheEntry(
                real.key(), real.facts(), real.code().replace("2", "9"), real.sourceMap(), real.details(), 0, "", 0);
        hub.admin().newToken("careless", "write").batches().upload(List.of(StoredEntry.of(changed, true)));
        assertThat(cache(hub.admin(), 1, "verify", project)).containsPattern("hub +lazy.ts +\\S+ +careless");
    }

    @Test
    void listsShowsAndClearsTheLocalCacheUnlessTheHubIsAskedFor() {
        TinyProject project = app("app");
        json(hub.admin(), "warm", project);
        String key = json(hub.admin(), "list --path lazy", project)
                .getJsonArray("entries")
                .getJsonObject(0)
                .getString("key");
        assertThat(cache(hub.admin(), 0, "show " + key.substring(0, 8), project))
                .contains("lazy.ts", "sum(");
        assertThat(json(hub.admin(), "clear", project).getLong("purged")).isPositive();
        assertThat(cache(hub.admin(), 0, "list", project)).isEqualTo("0 entries\n");
        assertThat(cache(hub.admin(), 1, "clear --hub", project)).contains("--all");
        assertThat(json(hub.admin(), "show --hub " + key, project).getString("writer"))
                .isEqualTo("admin");
        assertThat(json(hub.admin(), "clear --hub --path lazy", project).getLong("purged"))
                .isOne();
    }

    @Test
    void aDevServerLoadsNoClassOfHazelcasts() {
        var environment = Map.of("HEARTH_JAVA_OPTIONS", "-Xlog:class+load", "HEARTH_TEAM_TOKEN", Rest.ADMIN_TOKEN);
        Path root = app("app").root();
        Child dev = trial.keep(Child.hearth(
                environment,
                "dev",
                root,
                "--port",
                0,
                "--cache-dir",
                root.resolve(".cache"),
                "--team",
                hub.admin().url()));
        trial.open(dev.awaitPrinted("http://127.0.0.1:\\d+/")).sees("3");
        assertThat(dev.printed().lines())
                .anyMatch(line -> line.contains("TeamStore"))
                .noneMatch(line -> line.contains("hazelcast"));
    }

    @Test
    void aConfigNamesTheCacheFolderAndTheHub() {
        String config = "{ \"cacheDir\": \"kept\", \"team\": { \"url\": \""
                + hub.admin().url() + "\" } }";
        Path ci = app("ci").write("hearth.config.json", config).root();
        Path laptop = app("laptop").write("hearth.config.json", config).root();
        var token = Map.of("HEARTH_TEAM_TOKEN", Rest.ADMIN_TOKEN);

        Child.hearth(token, "cache", "warm", ci).exitsWith(0);
        assertThat(ci.resolve("kept/hearth")).isNotEmptyDirectory();
        assertThat(Child.hearth(token, "cache", "list", ci).exitsWith(0)).contains("lazy.ts");
        assertThat(Child.hearth(token, "cache", "list", "--hub", laptop).exitsWith(0))
                .contains("lazy.ts");

        String url = trial.keep(Child.hearth(token, "dev", laptop, "--port", 0)).awaitPrinted("http://127.0.0.1:\\d+");
        trial.open(url).sees("3");
        assertThat(new Rest(url, "").get("/stats").getLong("compiled")).isZero();
        await().untilAsserted(() -> assertThat(laptop.resolve("kept/hearth")).isNotEmptyDirectory());
    }

    private TinyProject app(String name) {
        return trial.project(name)
                .write("main.ts", "import('./lazy').then((lazy) => { window.result = lazy.total; });")
                .write("lazy.ts", "import sum from 'lodash-es/sum'; export const total: number = sum([1, 2]);");
    }

    private JsonObject json(Rest caller, String command, TinyProject project) {
        String printed = cache(caller, 0, command + " --json", project);
        return new JsonObject(printed.substring(printed.indexOf('{')));
    }

    private String cache(Rest caller, int status, String command, TinyProject project) {
        List<Object> words = new ArrayList<>(List.of(("cache " + command).split(" ")));
        words.addAll(List.of(project.root(), "--cache-dir", project.root().resolve(".cache")));
        return run(caller, status, words.toArray());
    }

    private static String run(Rest caller, int status, Object... arguments) {
        return Child.hearth(Map.of("HEARTH_TEAM_URL", caller.url(), "HEARTH_TEAM_TOKEN", caller.token()), arguments)
                .exitsWith(status);
    }
}
