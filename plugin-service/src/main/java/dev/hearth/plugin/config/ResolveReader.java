package dev.hearth.plugin.config;

import dev.hearth.protocol.settings.ResolveSettings;
import dev.hearth.protocol.settings.ResolveSettings.Alias;
import dev.hearth.protocol.settings.TextPattern;
import java.util.ArrayList;
import java.util.List;

/** Reads the {@code resolve} option. */
final class ResolveReader {
    private static final String BY_MODE = "development|production";
    private static final List<String> USUAL_CONDITIONS = List.of("module", "browser", BY_MODE);

    private ResolveReader() {}

    static ResolveSettings read(Options options, String nodeEnv) {
        ResolveSettings usual = ResolveSettings.DEFAULTS;
        String modeCondition = nodeEnv.equals("production") ? "production" : "development";
        List<String> conditions = new ArrayList<>(options.texts("conditions", USUAL_CONDITIONS));
        conditions.replaceAll(condition -> condition.equals(BY_MODE) ? modeCondition : condition);
        conditions.removeAll(List.of("import", "require", "default"));
        return new ResolveSettings(
                aliases(options),
                List.copyOf(conditions),
                options.texts("mainFields", usual.mainFields()),
                options.texts("mainFiles", usual.mainFiles()),
                options.texts("extensions", usual.extensions()),
                options.texts("modules", usual.moduleFolders()),
                options.texts("dedupe", usual.dedupe()),
                options.flag("preserveSymlinks", usual.preserveSymlinks()),
                options.flag("tsconfigPaths", usual.tsconfigPaths()));
    }

    private static List<Alias> aliases(Options options) {
        List<Alias> aliases = new ArrayList<>();
        if (options.isObject("alias")) {
            Options byName = options.child("alias");
            for (String name : byName.names()) {
                aliases.add(named(name, byName.text(name).orElseThrow(() -> byName.wrong(name, "a string"))));
            }
        } else {
            for (Options alias : options.items("alias")) {
                String replacement =
                        alias.text("replacement").orElseThrow(() -> alias.wrong("replacement", "a string"));
                Object find = alias.any("find");
                aliases.add(
                        find instanceof String name
                                ? named(name, replacement)
                                : new Alias(alias.pattern("find", find), replacement));
            }
        }
        return List.copyOf(aliases);
    }

    /** A name matches a whole specifier, or its first folders. */
    private static Alias named(String name, String replacement) {
        String boundary = name.endsWith("/") ? "" : "(?=/|$)";
        String target = name.endsWith("/") && !replacement.endsWith("/") ? replacement + "/" : replacement;
        return new Alias(new TextPattern("^" + Patterns.quoted(name) + boundary, ""), target);
    }
}
