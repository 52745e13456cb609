package dev.hearth.resolver;

import dev.hearth.protocol.resolve.ResolveMessages.Kind;
import dev.hearth.protocol.settings.ResolveSettings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What differs between the kinds of import. */
record Rules(
        Kind kind, Set<String> conditions, List<String> mainFields, List<String> mainFiles, List<String> extensions) {
    private static final List<String> INDEX = List.of("index");

    static Rules of(Kind kind, ResolveSettings settings) {
        Set<String> conditions = new HashSet<>(settings.conditions());
        conditions.add(kind == Kind.REQUIRE ? "require" : "import");
        return switch (kind) {
            case IMPORT, REQUIRE, GLOB ->
                new Rules(kind, conditions, settings.mainFields(), settings.mainFiles(), settings.extensions());
            case URL -> new Rules(kind, conditions, settings.mainFields(), List.of(), settings.extensions());
            case STYLE -> forStyles(kind, settings, List.of("style"), List.of(".css"));
            case SASS -> forStyles(kind, settings, List.of("sass", "style"), List.of(".scss", ".sass", ".css"));
            case LESS -> forStyles(kind, settings, List.of("less", "style"), List.of(".less", ".css"));
        };
    }

    private static Rules forStyles(Kind kind, ResolveSettings settings, List<String> fields, List<String> extensions) {
        Set<String> conditions = new HashSet<>(settings.conditions());
        conditions.removeAll(List.of("module", "browser"));
        conditions.addAll(fields);
        return new Rules(kind, conditions, fields, INDEX, extensions);
    }

    boolean isScript() {
        return kind == Kind.IMPORT || kind == Kind.REQUIRE;
    }

    boolean usesBrowserField() {
        return isScript() && mainFields.contains("browser");
    }
}
