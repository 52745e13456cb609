package dev.hearth.launcher.doctor;

import static java.util.stream.Collectors.joining;

import dev.hearth.launcher.cache.Output;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.plugin.PluginMessages;
import dev.hearth.protocol.settings.ConfigOutline;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What {@code hearth doctor} says, for people and as JSON. */
record Report(Checkup checkup, HubCheck hub) {
    private static final int FAILS = 1;
    private static final int PARTLY_HONOURED = 3;
    private static final String OPTION = "the option ";
    private static final Map<String, String> DIALECTS =
            Map.of("vite", "Vite", "reboost", "Reboost", "wmr", "WMR", "web-dev-server", "Web Dev Server");

    int exitStatus() {
        if (hasFailed() || hub.hasFailed()) {
            return FAILS;
        }
        return notHonoured().isEmpty() ? 0 : PARTLY_HONOURED;
    }

    JsonObject json() {
        ConfigOutline config = checkup.serving();
        Diagnostic fault = checkup.fault();
        DeepCheck deep = checkup.deep();
        return JsonObject.of("config", config.file(), "dialect", config.dialect(), "engine", config.engine())
                .put("honoured", new JsonArray(honoured()))
                .put("notHonoured", new JsonArray(notHonoured()))
                .put("plugins", plugins())
                .put("hub", hub.json())
                .put(
                        "deep",
                        deep == null
                                ? null
                                : JsonObject.of(
                                        "modules",
                                        deep.modules(),
                                        "devFaults",
                                        new JsonArray(deep.devFaults()),
                                        "built",
                                        deep.wasBuilt(),
                                        "buildFaults",
                                        new JsonArray(deep.buildFaults())))
                .put("fault", fault == null ? null : fault.render());
    }

    String text() {
        List<String> parts = new ArrayList<>();
        Diagnostic fault = checkup.fault();
        if (fault == null || !checkup.serving().file().isEmpty()) {
            parts.add("Config: " + config());
        }
        if (!honoured().isEmpty()) {
            parts.add("Options that are honoured:\n" + list(honoured()));
        }
        if (!notHonoured().isEmpty()) {
            parts.add("Not honoured:\n" + list(notHonoured()));
        }
        if (!plugins().isEmpty()) {
            parts.add(Output.table(plugins(), "plugin", "runs", "in", "shared", "grade", "reason"));
        }
        if (fault != null) {
            parts.add("The config fails:\n" + fault.render());
        }
        DeepCheck deep = checkup.deep();
        if (deep != null) {
            parts.addAll(partsOf(deep));
        }
        parts.add("Hub: " + (hub.url() + " " + hub.finding()).strip());
        parts.add(verdict());
        return String.join("\n\n", parts);
    }

    private String config() {
        ConfigOutline config = checkup.serving();
        if (config.file().isEmpty()) {
            return "none, and Hearth needs none";
        }
        return config.file() + ", with the options of " + DIALECTS.getOrDefault(config.dialect(), config.dialect())
                + (config.engine().isEmpty() ? "; it needs no engine" : "; it runs on " + engine());
    }

    private String engine() {
        return checkup.serving().engine().equals("graal") ? "GraalJS" : "Node";
    }

    private static List<String> partsOf(DeepCheck deep) {
        String loaded =
                deep.modules() == 0 ? "Pages: none has a module" : "Pages: all modules load (" + deep.modules() + ")";
        String built =
                deep.wasBuilt() ? "Build: it succeeds" : "Build: not tried, as output.dir names a folder of its own";
        return List.of(
                deep.devFaults().isEmpty() ? loaded : "The pages fail:\n" + String.join("\n", deep.devFaults()),
                deep.buildFaults().isEmpty() ? built : "The build fails:\n" + String.join("\n", deep.buildFaults()));
    }

    private boolean hasFailed() {
        DeepCheck deep = checkup.deep();
        return checkup.fault() != null || (deep != null && deep.hasFailed());
    }

    private String verdict() {
        if (hasFailed()) {
            return "Hearth cannot run this project until that is mended.";
        }
        DeepCheck deep = checkup.deep();
        String untried =
                deep == null ? " No module was compiled: \"hearth doctor --deep\" tries the pages and the build." : "";
        if (!notHonoured().isEmpty()) {
            return "Hearth goes without what is listed as not honoured." + untried;
        }
        // What a plugin does to modules shows only once there are some.
        boolean hasUntriedPlugins = (deep == null || !deep.wasBuilt())
                && ofBoth(ConfigOutline::plugins).anyMatch(plugin -> !plugin.isBuiltIn());
        return (hasUntriedPlugins
                        ? "Hearth reads this project's options and starts its plugins"
                        : "Hearth honours all of this project's config")
                + (hub.hasFailed() ? ", but cannot use the hub." : ".")
                + untried;
    }

    private List<String> notHonoured() {
        List<String> listed = ofBoth(ConfigOutline::notHonoured).toList();
        Stream<String> others =
                checkup.reachedFor().stream().filter(what -> listed.stream().noneMatch(what::startsWith));
        return Stream.concat(listed.stream(), others).distinct().toList();
    }

    /** An option with a part that is not honoured is listed as such. */
    private List<String> honoured() {
        List<String> refused = notHonoured().stream()
                .filter(what -> what.startsWith(OPTION) && !what.matches(OPTION + "\\S+ of .*"))
                .map(what -> what.substring(OPTION.length()).replaceFirst(":? .*", ""))
                .toList();
        return ofBoth(ConfigOutline::options)
                .filter(option -> refused.stream().noneMatch(other -> isWithin(option, other)))
                .map(option ->
                        refused.stream().anyMatch(other -> isWithin(other, option)) ? option + " (in part)" : option)
                .toList();
    }

    private static boolean isWithin(String option, String group) {
        return option.equals(group) || option.startsWith(group + ".") || option.startsWith(group + "[");
    }

    private JsonArray plugins() {
        var rows = new JsonArray();
        List<ConfigOutline.Plugin> serving = checkup.serving().plugins();
        List<ConfigOutline.Plugin> building = checkup.building().plugins();
        ofBoth(ConfigOutline::plugins).forEach(plugin -> {
            boolean serves = serving.contains(plugin);
            // Web Dev Server's plugins answer requests, which a build has none of.
            boolean builds = building.contains(plugin) && plugin.sharing() != ConfigOutline.Sharing.NEVER;
            Optional<PluginMessages.Grade> grade = gradeOf(plugin).filter(known -> serves);
            rows.add(JsonObject.of(
                    "plugin",
                    plugin.name(),
                    "runs",
                    plugin.isBuiltIn() ? "built in" : "on " + engine(),
                    "in",
                    serves && builds ? "dev, build" : serves ? "dev" : "build",
                    "shared",
                    serves ? shared(plugin.sharing()) : "no: a build never uses the team's cache",
                    "grade",
                    grade.map(PluginMessages.Grade::grade).orElse(""),
                    "reason",
                    grade.map(PluginMessages.Grade::reason).orElse("")));
        });
        return rows;
    }

    /** Reboost's plugins run as one. */
    private Optional<PluginMessages.Grade> gradeOf(ConfigOutline.Plugin plugin) {
        if (plugin.isBuiltIn()) {
            return Optional.of(new PluginMessages.Grade(plugin.name(), "known", "Hearth does its work"));
        }
        return Stream.of(plugin.name(), checkup.serving().dialect())
                .flatMap(name ->
                        checkup.grades().stream().filter(grade -> grade.plugin().equals(name)))
                .findFirst();
    }

    private static String shared(ConfigOutline.Sharing sharing) {
        return switch (sharing) {
            case SHARED -> "yes";
            case NO_WORK -> "it compiles nothing";
            case NO_KEY -> "no: it has no profile and no cache key";
            case HELD_BACK -> "no: it is cached with the others, and one has no cache key";
            case HAS_FUNCTION -> "no: its options hold a function";
            case NEVER -> "no: this dialect has no cache";
        };
    }

    private <T> Stream<T> ofBoth(Function<ConfigOutline, List<T>> part) {
        return Stream.concat(part.apply(checkup.serving()).stream(), part.apply(checkup.building()).stream())
                .distinct();
    }

    private static String list(List<String> items) {
        return items.stream().map(item -> "  " + item).collect(joining("\n"));
    }
}
