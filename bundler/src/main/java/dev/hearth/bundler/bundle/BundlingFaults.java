package dev.hearth.bundler.bundle;

import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.services.Services;
import dev.hearth.engines.esbuild.EsbuildMessage;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.sourcemap.SourceMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells what esbuild found in the staged files in terms of the project's own. */
record BundlingFaults(Services services, BuildGraph graph) {
    private static final Pattern STAGED_NAME = Pattern.compile("(?:\\./)?" + Stage.FILE_NAME);
    private static final Pattern MISSING_EXPORT = Pattern.compile("No matching export in \".*\" for import \"(.*)\"");
    private static final int MOST_LINES_OF_IMPORT = 200;

    Diagnostic explain(EsbuildMessage message) {
        String problem = withRealNames(message.text());
        BuildModule module = moduleOf(message.place().file());
        if (module == null) {
            return Diagnostic.of("define", problem, "correct the config: each value of define must be an expression.");
        }
        if (module.isDirect()) {
            var typed = new Place(
                    module.id().relativeTo(services.root()),
                    message.place().line(),
                    message.place().column());
            return Diagnostic.at(typed, module.code(), 1, problem, withRealNames(message.fix()));
        }
        SourceMap map =
                SourceMap.parse(services.sourceMaps(List.of(module.id())).get(0));
        String source = map.contents().isEmpty() ? "" : map.contents().get(0);
        String name = module.id().relativeTo(services.root());
        Place place = map.find(message.place().line() - 1, message.place().column() - 1)
                .map(origin -> new Place(name, origin.sourceLine() + 1, origin.sourceColumn() + 1))
                .orElse(Place.of(name));
        Matcher missing = MISSING_EXPORT.matcher(problem);
        if (!missing.matches()) {
            return Diagnostic.at(place, source, 1, problem, withRealNames(message.fix()));
        }
        return Diagnostic.at(
                placeOfWord(missing.group(1), source, place),
                source,
                missing.group(1).length(),
                problem,
                "import a name that it exports. If this is a type, write \"import type\" or \"export type\".");
    }

    /** Nobody can act on a warning about a package. */
    void warn(EsbuildMessage message) {
        BuildModule module = moduleOf(message.place().file());
        if (module != null && !module.id().isInPackage() && !message.text().startsWith("Ignoring this import")) {
            Diagnostic warning = explain(message);
            services.terminal().warnOnce(warning.place() + ": " + warning.problem());
        }
    }

    /** An import statement is written anew when it is linked, so only its first line is known. */
    private static Place placeOfWord(String word, String source, Place statement) {
        List<String> lines = source.lines().toList();
        Pattern whole = Pattern.compile("(?<![\\w$])" + Pattern.quote(word) + "(?![\\w$])");
        int last = word.equals("default") ? 0 : Math.min(lines.size(), statement.line() + MOST_LINES_OF_IMPORT);
        for (int line = Math.max(1, statement.line()); line <= last; line++) {
            Matcher found = whole.matcher(lines.get(line - 1));
            if (found.find()) {
                return new Place(statement.file(), line, found.start() + 1);
            }
        }
        return statement;
    }

    private @Nullable BuildModule moduleOf(String stagedName) {
        Matcher name = STAGED_NAME.matcher(stagedName);
        return name.matches() ? graph.withKey(name.group(1)) : null;
    }

    private String withRealNames(String text) {
        return STAGED_NAME.matcher(text).replaceAll(name -> {
            BuildModule module = moduleOf(name.group());
            return Matcher.quoteReplacement(module == null ? name.group() : module.name());
        });
    }
}
