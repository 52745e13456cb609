package dev.hearth.bundler.bundle;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.bundler.files.Code;
import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.sourcemap.Splice;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@link Chunk}s from esbuild's output, which is not minified yet and so has one statement on each line. */
final class ChunkReader {
    private static final Pattern PROLOGUE = Pattern.compile("\\A((?:#!.*\\n)?)((?:\"[^\"\\n]*\";\\n)*)");
    private static final Pattern CHUNK_IMPORT = Pattern.compile("import (\\{[^}]*+} from )?\"\\./([\\w.-]+)\";\\n");
    private static final Pattern EXPORTED_NAME = Pattern.compile("(?m)([\\w$]+|\"[^\"]*\"),?$");
    private static final Pattern MODULE_MARKER = Pattern.compile(Pattern.quote(Markers.MODULE) + "\\(\"[\\w-]+\"\\);");
    static final String EXPORTS_START = "\nexport {\n";

    private final BuildGraph graph;
    private final LoadOrder order;
    private final List<Bundling.Entry> entries;
    private final boolean hasStrictEntries;
    private final Map<String, Chunk> chunks = new LinkedHashMap<>();

    ChunkReader(BuildGraph graph, LoadOrder order, List<Bundling.Entry> entries, boolean hasStrictEntries) {
        this.graph = graph;
        this.order = order;
        this.entries = entries;
        this.hasStrictEntries = hasStrictEntries;
    }

    /** Entries come first, and the others in the order in which they run. */
    List<Chunk> read(Map<String, Code> outputs) {
        outputs.keySet().removeIf(name -> name.startsWith("entry." + ChunkGroups.PREFIX));
        outputs.keySet().forEach(name -> chunks.put(name, new Chunk()));
        outputs.forEach((name, code) -> read(chunk(name), name, code));
        for (Bundling.Entry entry : entries) {
            name(entry);
        }
        // esbuild lists a chunk's imports in an order of its own.
        chunks.values()
                .forEach(chunk ->
                        chunk.imports.sort(Comparator.comparingInt(imported -> positionFor(chunk, imported.chunk()))));
        return chunks.values().stream()
                .sorted(Comparator.comparing((Chunk chunk) -> chunk.role != Chunk.Role.ENTRY)
                        .thenComparingInt(this::positionOf))
                .toList();
    }

    private Chunk chunk(String name) {
        return requireNonNull(chunks.get(name), name);
    }

    private void read(Chunk chunk, String name, Code code) {
        MatchResult prologue =
                PROLOGUE.matcher(code.text()).results().findFirst().orElseThrow();
        chunk.hashbang = prologue.group(1);
        chunk.directives = prologue.group(2).replace("\n", "");
        int bodyStart = prologue.end();
        for (Matcher next = CHUNK_IMPORT.matcher(code.text());
                next.region(bodyStart, code.text().length()).lookingAt(); ) {
            chunk.imports.add(new Chunk.Import(
                    requireNonNullElse(next.group(1), "").replaceAll("\\s+", " "), chunk(next.group(2))));
            bodyStart = next.end();
        }
        chunk.body = withoutMarkers(chunk, code.from(bodyStart));
        String text = chunk.body.text();
        for (MatchResult lazy : Markers.find(text, "import(\"./", "([\\w.-]+)\"\\)")) {
            if (chunks.containsKey(lazy.group(1))) {
                chunk.lazyImports.put("./" + lazy.group(1), chunk(lazy.group(1)));
            }
        }
        chunk.hasCode = text.lines().anyMatch(line -> !line.isBlank() && !line.startsWith("// "));
        int exports = ("\n" + text).lastIndexOf(EXPORTS_START);
        if (exports >= 0) {
            String clause = text.substring(exports, text.indexOf("\n}", exports));
            chunk.exports = EXPORTED_NAME
                    .matcher(clause)
                    .results()
                    .map(exported -> exported.group(1))
                    .toList();
        }
        BuildModule lazy = name.startsWith(Stage.LAZY_PREFIX) ? graph.withKey(name.split("\\.", -1)[1]) : null;
        if (lazy != null) {
            chunk.role = Chunk.Role.LAZY;
            chunk.facade = lazy;
        }
        BuildModule namesake = lazy != null
                ? lazy
                : chunk.lengths.keySet().stream()
                        .reduce((earlier, later) -> later)
                        .orElse(null);
        chunk.title = namesake == null ? "helpers" : namesake.title();
    }

    /** esbuild puts a comment with the staged file's name before each module, which gets the real name here. */
    private Code withoutMarkers(Chunk chunk, Code code) {
        var splice = new Splice(code.text());
        List<MatchResult> comments = Markers.find(code.text(), "// ", Stage.FILE_NAME + "(?=\\n)");
        for (int i = 0; i < comments.size(); i++) {
            MatchResult comment = comments.get(i);
            BuildModule module = graph.withKey(comment.group(1));
            if (module != null) {
                int end = i + 1 < comments.size()
                        ? comments.get(i + 1).start()
                        : code.text().length();
                chunk.lengths.merge(module, end - comment.end(), Integer::sum);
                String own = code.text().substring(comment.end(), end);
                chunk.codes.merge(
                        module,
                        own.contains(Markers.MODULE)
                                ? MODULE_MARKER.matcher(own).replaceAll("")
                                : own,
                        String::concat);
                splice.replace(comment.start(1), comment.end(), UrlPaths.encode(module.name()));
            }
        }
        for (MatchResult marker : Markers.find(code.text(), Markers.MODULE, "\\(\"([\\w-]+)\"\\);")) {
            chunk.marked.add(requireNonNull(graph.withKey(marker.group(1))));
            splice.replace(marker.start(), marker.end(), "");
        }
        return code.edited(splice);
    }

    /** Where lazy chunks import the entry's code, esbuild moves that out and leaves a shell, which is dropped here. */
    private void name(Bundling.Entry entry) {
        String fileName = "entry." + Stage.stemOf(entry.module()) + ".js";
        Chunk shell = chunk(fileName);
        boolean isDropped =
                !shell.hasCode && (!hasStrictEntries || entry.module().isPageEntry());
        Chunk main = shell.imports.stream()
                .map(Chunk.Import::chunk)
                .filter(holder ->
                        isDropped && holder.role == Chunk.Role.SHARED && holder.marked.contains(entry.module()))
                .findFirst()
                .orElse(shell);
        if (main != shell) {
            chunks.remove(fileName);
            main.hashbang = shell.hashbang;
            main.directives = shell.directives;
            Set<Chunk> known = main.closure();
            shell.imports.stream()
                    .filter(other -> !known.contains(other.chunk()))
                    .forEach(main.imports::add);
        }
        main.role = Chunk.Role.ENTRY;
        main.title = entry.title();
        main.facade = entry.module();
    }

    /** Two pages may run the chunks that they share in different orders. */
    private int positionFor(Chunk importer, Chunk chunk) {
        Map<BuildModule, Integer> own = importer.facade == null ? Map.of() : order.runOrderOf(importer.facade);
        return own.isEmpty()
                ? positionOf(chunk)
                : chunk.lengths.keySet().stream()
                        .mapToInt(module -> own.getOrDefault(module, -1))
                        .min()
                        .orElse(-1);
    }

    private int positionOf(Chunk chunk) {
        BuildModule facade = chunk.facade;
        return chunk.lengths.keySet().stream()
                .mapToInt(order::positionOf)
                .min()
                .orElse(facade == null ? -1 : order.positionOf(facade));
    }
}
