package dev.hearth.launcher.cache;

import static java.util.stream.Collectors.joining;

import dev.hearth.cache.CacheOptions.Team;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.TeamOptions;
import dev.hearth.protocol.cache.CacheEntry;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.cache.CacheMessages.Hit;
import dev.hearth.protocol.cache.CatalogJson;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.cache.StepKey;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.FilterMatcher;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "why", description = "Say whether a file's steps hit or miss, and what a miss differs in.")
final class WhyCommand implements Runnable {
    /** The latest this many entries for the file are held against its key. */
    private static final int CANDIDATES = 30;

    @Parameters(index = "0", paramLabel = "FILE", description = "From the current folder, or from the project's.")
    Path file = Path.of("");

    @Mixin
    ProjectOptions project = new ProjectOptions();

    @Mixin
    TeamOptions team = new TeamOptions();

    @Mixin
    Output output = new Output();

    @Override
    public void run() {
        ModuleId id = ModuleId.of(realFile());
        try (var headless = new Headless(project)) {
            Settings settings = headless.settings();
            Team hub = team.team(settings.cache());
            Local local = headless.openCache(
                    "stored", project.cacheOptions(settings.cache()).with(hub));
            // Nothing is stored, or asking twice would always give a hit.
            CacheTap.Pass pass = headless.tap().begin(get -> local.bus().request(CacheMessages.GET, get), put -> {});
            Diagnostic fault = headless.compile(settings, id).fault();
            if (fault != null) {
                throw new DiagnosticException(fault);
            }
            List<Catalog> catalogs = hub == null ? List.of(local) : List.of(local, new Remote(hub));
            List<JsonObject> steps = new ArrayList<>();
            pass.hits.forEach(hit -> steps.add(hit(hit)));
            pass.made.forEach(entry -> steps.add(miss(entry, catalogs)));
            List<JsonObject> plugins = pluginsOn(id, settings, headless.grades(settings));
            output.print(
                    JsonObject.of(
                            "file", file.toString(), "steps", new JsonArray(steps), "plugins", new JsonArray(plugins)),
                    () -> Stream.concat(
                                    steps.isEmpty()
                                            ? Stream.of(file + " goes through no step that is cached.")
                                            : steps.stream().map(WhyCommand::describe),
                                    plugins.stream().map(WhyCommand::describePlugin))
                            .collect(joining("\n")));
        }
    }

    /** Those with a hook whose filter lets the file pass. */
    private static List<JsonObject> pluginsOn(ModuleId id, Settings settings, List<PluginMessages.Grade> grades) {
        return grades.stream()
                .filter(grade -> settings.plugins().hooks().stream()
                        .anyMatch(hook -> hook.plugin().equals(grade.plugin())
                                && hook.kind() != PluginSettings.Kind.RESOLVE
                                && new FilterMatcher(hook.id()).passes(id.toString())))
                .map(grade -> JsonObject.of("plugin", grade.plugin(), "grade", grade.grade(), "reason", grade.reason()))
                .toList();
    }

    private static String describePlugin(JsonObject plugin) {
        String outcome = switch (plugin.getString("grade")) {
            case "observed" -> " Its work is kept in this machine's saved graph.";
            case "opaque" -> " It runs at every start.";
            default -> "";
        };
        return "The plugin " + plugin.getString("plugin") + " is " + plugin.getString("grade") + ": "
                + plugin.getString("reason") + "." + outcome;
    }

    private Path realFile() {
        try {
            return (Files.isRegularFile(file) ? file : project.folder().resolve(file)).toRealPath();
        } catch (IOException e) {
            throw new DiagnosticException(
                    file.toString(), "there is no such file", "give a source file of the project.");
        }
    }

    private static JsonObject hit(Hit hit) {
        return step(hit.entry().key(), "hit")
                .put("tier", hit.tier().name().toLowerCase(Locale.ROOT))
                .put("writer", hit.entry().writer())
                .put("createdAt", CatalogJson.time(hit.entry().createdAt()));
    }

    private static JsonObject miss(CacheEntry made, List<Catalog> catalogs) {
        JsonObject wanted = CatalogJson.of(made);
        JsonObject nearest = catalogs.stream()
                .flatMap(catalog -> candidates(catalog, made.key()))
                .map(entry -> JsonObject.of(
                        "key", entry.getString("key"),
                        "writer", entry.getString("writer"),
                        "createdAt", entry.getString("createdAt"),
                        "differs", new JsonArray(KeyDifferences.between(wanted, entry))))
                .min(Comparator.comparingInt(
                        entry -> entry.getJsonArray("differs").size()))
                .orElse(null);
        return step(made.key(), "miss").put("nearest", nearest);
    }

    private static Stream<JsonObject> candidates(Catalog catalog, StepKey key) {
        return catalog.list(new Filter("", key.path(), "", ""), Integer.MAX_VALUE).stream()
                .filter(row -> row.getString("path").equals(key.path())
                        && row.getString("step").equals(key.step()))
                .sorted(Comparator.comparing((JsonObject row) -> Instant.parse(row.getString("createdAt")))
                        .reversed())
                .limit(CANDIDATES)
                .flatMap(row -> catalog.show(row.getString("key")).stream())
                .filter(entry -> entry.getJsonArray("facts").isEmpty()
                        || !entry.getString("reads").isEmpty());
    }

    private static JsonObject step(StepKey key, String outcome) {
        return JsonObject.of(
                "path", key.path(), "step", key.step(), "key", key.digest().hex(), "outcome", outcome);
    }

    private static String describe(JsonObject step) {
        String head = step.getString("path") + " (" + step.getString("step") + "): ";
        if (step.containsKey("tier")) {
            return head + "hit in the " + step.getString("tier") + " tier, " + origin(step);
        }
        JsonObject nearest = step.getJsonObject("nearest");
        if (nearest == null) {
            return head + "miss. No entry was made for this path by this step.";
        }
        List<JsonObject> differences = Output.objects(nearest.getJsonArray("differs"));
        if (differences.isEmpty()) {
            return head + "miss, though an entry with this key exists: it was passed over, or could not be fetched.";
        }
        return head + "miss. The nearest entry, " + origin(nearest) + ", differs in:"
                + differences.stream()
                        .map(difference ->
                                "\n  " + difference.getString("part") + ": " + difference.getString("detail"))
                        .collect(joining());
    }

    private static String origin(JsonObject entry) {
        return "written by " + Output.writer(entry.getString("writer")) + " at " + entry.getString("createdAt");
    }
}
