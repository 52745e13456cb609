package dev.hearth.bundler.files;

import dev.hearth.protocol.sourcemap.SourceMap;
import dev.hearth.protocol.sourcemap.SourceMap.Mapping;
import dev.hearth.protocol.sourcemap.Splice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Text on its way to the output, with its source map if the build makes them. */
public record Code(String text, @Nullable SourceMap map) {
    public static Code of(String text) {
        return new Code(text, null);
    }

    public Code edited(Splice splice) {
        return new Code(splice.apply(), map == null ? null : splice.shift(map));
    }

    /** The head is whole lines. */
    public Code between(String head, String tail) {
        return new Code(head + text + tail, movedDown(linesIn(head)));
    }

    /** The offset is the start of a line. */
    public Code from(int offset) {
        return new Code(text.substring(offset), movedDown(-linesIn(text.substring(0, offset))));
    }

    /** After a step whose own map, as JSON, leads back to this text. With none, the step is taken to move nothing. */
    public Code after(String newText, String stepMap) {
        if (map == null || stepMap.isEmpty()) {
            return new Code(newText, map);
        }
        SourceMap step = SourceMap.parse(stepMap);
        List<Mapping> traced = new ArrayList<>();
        for (Mapping later : step.mappings()) {
            map.find(later.sourceLine(), later.sourceColumn())
                    .ifPresent(origin -> traced.add(new Mapping(
                            later.line(),
                            later.column(),
                            origin.source(),
                            origin.sourceLine(),
                            origin.sourceColumn(),
                            origin.name() < 0 && later.name() >= 0
                                    ? map.names().size() + later.name()
                                    : origin.name())));
        }
        List<String> names =
                Stream.concat(map.names().stream(), step.names().stream()).toList();
        return new Code(newText, new SourceMap(map.sources(), map.contents(), names, traced));
    }

    private @Nullable SourceMap movedDown(int lines) {
        if (map == null || lines == 0) {
            return map;
        }
        return map.withMappings(map.mappings().stream()
                .filter(old -> old.line() + lines >= 0)
                .map(old -> new Mapping(
                        old.line() + lines,
                        old.column(),
                        old.source(),
                        old.sourceLine(),
                        old.sourceColumn(),
                        old.name()))
                .toList());
    }

    private static int linesIn(String text) {
        return (int) text.chars().filter(c -> c == '\n').count();
    }
}
