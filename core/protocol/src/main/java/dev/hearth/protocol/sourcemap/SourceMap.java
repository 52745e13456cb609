package dev.hearth.protocol.sourcemap;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A version 3 source map. Lines and columns count from 0, and mappings are in the order of the generated code. */
public record SourceMap(List<String> sources, List<String> contents, List<String> names, List<Mapping> mappings) {
    public static final SourceMap EMPTY = new SourceMap(List.of(), List.of(), List.of(), List.of());

    /** The name is an index, or -1 for none. */
    public record Mapping(int line, int column, int source, int sourceLine, int sourceColumn, int name) {
        Mapping at(int newLine, int newColumn) {
            return new Mapping(newLine, newColumn, source, sourceLine, sourceColumn, name);
        }
    }

    public static SourceMap parse(String json) {
        var map = new JsonObject(json);
        return new SourceMap(
                texts(map, "sources"),
                texts(map, "sourcesContent"),
                texts(map, "names"),
                Mappings.decode(map.getString("mappings", "")));
    }

    /** For text that no step has moved: each line leads to itself. */
    public static SourceMap identity(String text) {
        List<Mapping> lines = IntStream.range(0, (int) text.lines().count())
                .mapToObj(line -> new Mapping(line, 0, 0, line, 0, -1))
                .toList();
        return EMPTY.withMappings(lines);
    }

    public SourceMap withMappings(List<Mapping> others) {
        return new SourceMap(sources, contents, names, others);
    }

    /** Names the first source, keeping any others that a compiler brought in. */
    public SourceMap withSource(String name, String content) {
        return new SourceMap(withFirst(sources, name), withFirst(contents, content), names, mappings);
    }

    /** The map from this map's generated code to the sources of the step before. */
    public SourceMap after(SourceMap earlier) {
        List<Mapping> traced = new ArrayList<>();
        for (Mapping mapping : mappings) {
            earlier.find(mapping.sourceLine, mapping.sourceColumn)
                    .ifPresent(origin -> traced.add(origin.at(mapping.line, mapping.column)));
        }
        return earlier.withMappings(traced);
    }

    /** The last mapping on the line that starts at or before the column, or else the line's first. */
    public Optional<Mapping> find(int line, int column) {
        int low = 0;
        int high = mappings.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            Mapping mapping = mappings.get(middle);
            if (mapping.line < line || (mapping.line == line && mapping.column <= column)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        int index = low > 0 && mappings.get(low - 1).line == line ? low - 1 : low;
        return index < mappings.size() && mappings.get(index).line == line
                ? Optional.of(mappings.get(index))
                : Optional.empty();
    }

    public JsonObject toJson() {
        return new JsonObject()
                .put("version", 3)
                .put("sources", new JsonArray(sources))
                .put(
                        "sourcesContent",
                        new JsonArray(contents.stream()
                                .map(text -> text.isEmpty() ? null : text)
                                .toList()))
                .put("names", new JsonArray(names))
                .put("mappings", Mappings.encode(mappings));
    }

    private static List<String> texts(JsonObject map, String field) {
        return map.getValue(field) instanceof JsonArray array
                ? array.stream().map(text -> Objects.toString(text, "")).toList()
                : List.of();
    }

    private static List<String> withFirst(List<String> list, String first) {
        return Stream.concat(Stream.of(first), list.stream().skip(1)).toList();
    }
}
