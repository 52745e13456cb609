package dev.hearth.launcher.cache;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.launcher.ListenOptions;
import dev.hearth.launcher.Platform;
import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.TeamOptions;
import dev.hearth.launcher.Workspace;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.cache.CatalogMessages.Filter;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.settings.CacheSettings;
import dev.hearth.protocol.settings.ConfigMessages;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hearth cache}, with the three commands that only look at what is stored. */
@Command(
        name = "cache",
        description = "Look into the local cache or a hub's, fill it, check it or clear it.",
        subcommands = {
            CacheCommand.ListEntries.class,
            CacheCommand.Show.class,
            CacheCommand.Clear.class,
            WarmCommand.class,
            WhyCommand.class,
            VerifyCommand.class
        })
public final class CacheCommand {
    private static final int SHORT_KEY = 12;

    /** Works on the local cache unless the command line itself says otherwise: a variable must not redirect a purge. */
    abstract static class OnCatalog implements Runnable {
        @Mixin
        ProjectOptions project = new ProjectOptions();

        @Mixin
        TeamOptions team = new TeamOptions();

        @Option(
                names = "--hub",
                description = "Work on the hub of HEARTH_TEAM_URL or the config, not on the local cache.")
        boolean hub;

        @Mixin
        Output output = new Output();

        abstract void run(Catalog catalog);

        boolean isOnHub() {
            return hub || team.isExplicit();
        }

        @Override
        public final void run() {
            if (isOnHub() && team.team() != null) {
                run(new Remote(team.requireTeam()));
                return;
            }
            try (var workspace = new Workspace(Platform.local())) {
                CacheSettings config =
                        !isOnHub() && project.namesCacheDir() ? CacheSettings.DEFAULTS : config(workspace);
                run(
                        isOnHub()
                                ? new Remote(team.requireTeam(config))
                                : Local.deploy(workspace.platform(), "local", project.cacheOptions(config)));
            }
        }

        /** A broken config must not keep anyone from clearing the usual cache. */
        private CacheSettings config(Workspace workspace) {
            Terminal warnings = Output.warnings();
            ConfigMessages.Loaded loaded = workspace
                    .deployConfig(project.invocation(false, new ListenOptions(), null), warnings)
                    .compose(deployed -> workspace.platform().bus().request(ConfigMessages.LOAD, Nothing.NOTHING))
                    .await();
            Optional.ofNullable(loaded.fault()).ifPresent(warnings::error);
            return loaded.settings().cache();
        }
    }

    static final class FilterOptions {
        @Option(names = "--path", paramLabel = "PREFIX", description = "Only paths that start so.")
        @Nullable
        String path;

        @Option(names = "--writer", paramLabel = "NAME", description = "Only what this token wrote.")
        @Nullable
        String writer;

        Filter filter() {
            return new Filter("", requireNonNullElse(path, ""), "", requireNonNullElse(writer, ""));
        }

        boolean hasEmptyValue() {
            return "".equals(path) || "".equals(writer);
        }
    }

    @Command(name = "list", description = "List entries.")
    static final class ListEntries extends OnCatalog {
        @Mixin
        FilterOptions filter = new FilterOptions();

        @Option(names = "--limit", paramLabel = "N", description = "At most this many (default: all).")
        int limit = Integer.MAX_VALUE;

        @Override
        void run(Catalog catalog) {
            List<JsonObject> rows = catalog.list(filter.filter(), limit);
            rows.sort(Comparator.comparing(row -> row.getString("path")));
            output.print(JsonObject.of("entries", new JsonArray(rows)), () -> {
                rows.forEach(row -> row.put("key", row.getString("key").substring(0, SHORT_KEY))
                        .put("writer", Output.writer(row.getString("writer"))));
                String table = Output.table(new JsonArray(rows), "key", "path", "step", "size", "writer", "createdAt");
                return (rows.isEmpty() ? "" : table + "\n") + Output.count(rows.size(), "entry", "entries");
            });
        }
    }

    @Command(name = "show", description = "Print an entry with its code.")
    static final class Show extends OnCatalog {
        @Parameters(index = "0", paramLabel = "KEY", description = "Its key, or how that starts.")
        String key = "";

        @Override
        void run(Catalog catalog) {
            JsonObject entry = wholeKey(catalog)
                    .flatMap(catalog::show)
                    .orElseThrow(() -> new DiagnosticException(
                            key, "no entry has this key", "take one from \"hearth cache list\"."));
            output.print(entry, () -> describe(entry));
        }

        private Optional<String> wholeKey(Catalog catalog) {
            if (!key.matches("[0-9a-f]{1,63}")) {
                return Optional.of(key).filter(whole -> whole.matches("[0-9a-f]{64}"));
            }
            List<String> keys = Output.objects(catalog.page(Filter.ALL, 2, key + "0".repeat(64 - key.length()))
                            .getJsonArray("entries"))
                    .stream()
                    .map(row -> row.getString("key"))
                    .filter(whole -> whole.startsWith(key))
                    .toList();
            if (keys.size() > 1) {
                throw new DiagnosticException(key, "several keys start so", "give more of the key.");
            }
            return keys.stream().findFirst();
        }

        private static String describe(JsonObject entry) {
            var text = new StringBuilder();
            entry.put("writer", Output.writer(entry.getString("writer")));
            for (String field : List.of("key", "path", "step", "versions", "writer", "createdAt")) {
                text.append("%-10s%s\n".formatted(field, entry.getString(field)));
            }
            for (JsonObject fact : Output.objects(entry.getJsonArray("facts"))) {
                text.append("%-10s%s\n".formatted("read", fact.getString("path")));
            }
            return text + "\n" + entry.getString("code");
        }
    }

    @Command(name = "clear", description = "Remove entries. They are compiled again when needed.")
    static final class Clear extends OnCatalog {
        @Mixin
        FilterOptions filter = new FilterOptions();

        @Option(names = "--all", description = "Needed to clear a hub with no filter.")
        boolean all;

        @Override
        void run(Catalog catalog) {
            if (filter.hasEmptyValue()) {
                throw new DiagnosticException(
                        "cache clear",
                        "a filter is empty, and would match everything",
                        "give it a value, or leave it out.");
            }
            if (isOnHub() && !all && filter.filter().equals(Filter.ALL)) {
                throw new DiagnosticException(
                        "cache clear", "this would empty the whole team's cache", "add --all, or --path or --writer.");
            }
            long purged = catalog.purge(filter.filter());
            output.print(
                    JsonObject.of("purged", purged), () -> "Removed " + Output.count(purged, "entry", "entries") + ".");
        }
    }
}
