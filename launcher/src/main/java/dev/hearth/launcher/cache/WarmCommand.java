package dev.hearth.launcher.cache;

import dev.hearth.cache.CacheOptions.Team;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.TeamOptions;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonObject;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "warm",
        description = "Compile a whole project, lazy routes too, and send it to the hub if one is named. For CI.")
final class WarmCommand implements Callable<Integer> {
    @Mixin
    ProjectOptions project = new ProjectOptions();

    @Mixin
    TeamOptions team = new TeamOptions();

    @Mixin
    Output output = new Output();

    @Override
    public Integer call() {
        try (var headless = new Headless(project)) {
            Settings settings = headless.settings();
            Team hub = team.team(settings.cache());
            Bus cache = headless.openCache(
                            "stored", project.cacheOptions(settings.cache()).with(hub))
                    .bus();
            CacheTap.Pass pass = headless.tap()
                    .begin(get -> cache.request(CacheMessages.GET, get), put -> cache.request(CacheMessages.PUT, put));
            Headless.Crawled crawled = headless.crawl(settings, "Compiling");
            crawled.faults().forEach(Output.warnings()::error);
            if (hub != null && crawled.faults().isEmpty()) {
                // A pass of its own, so that it adds nothing to the counts.
                headless.tap()
                        .begin(
                                get -> cache.request(CacheMessages.GET, get),
                                put -> cache.request(CacheMessages.PUT, put));
                headless.publishFrontPage(settings);
            }
            long sent =
                    cache.request(CacheMessages.SEND, Nothing.NOTHING).await().entries();
            var result = new JsonObject()
                    .put("modules", crawled.modules())
                    .put("compiled", pass.made.size())
                    .put("hits", pass.hits.size())
                    .put("sent", sent)
                    .put("faults", crawled.faults().size());
            output.print(
                    result,
                    () -> Output.count(crawled.modules(), "module", "modules") + ": "
                            + Output.count(pass.made.size(), "step", "steps") + " compiled, "
                            + Output.count(pass.hits.size(), "hit", "hits")
                            + (hub == null
                                    ? "."
                                    : ", " + Output.count(sent, "entry", "entries") + " sent to the hub."));
            return crawled.faults().isEmpty() ? 0 : 1;
        }
    }
}
