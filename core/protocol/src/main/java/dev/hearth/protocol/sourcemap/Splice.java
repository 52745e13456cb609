package dev.hearth.protocol.sourcemap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Replacements in a text that keep every remaining character on its line, so that stack traces and the lines of a
 * source map hold. Spans must not overlap; insertions at one place keep their order.
 */
public final class Splice {
    private final String text;
    private final List<Edit> edits = new ArrayList<>();

    private record Edit(int start, int end, String replacement) implements Comparable<Edit> {
        @Override
        public int compareTo(Edit other) {
            return start != other.start ? start - other.start : end - other.end;
        }
    }

    public Splice(String text) {
        this.text = text;
    }

    /** The replacement must be one line, unless it goes at the very end. */
    public Splice replace(int start, int end, String replacement) {
        int lineBreaks = 0;
        for (int i = start; i < end; i++) {
            lineBreaks += text.charAt(i) == '\n' ? 1 : 0;
        }
        edits.add(new Edit(start, end, lineBreaks == 0 ? replacement : replacement + "\n".repeat(lineBreaks)));
        return this;
    }

    public Splice insert(int position, String insertion) {
        return replace(position, position, insertion);
    }

    public Splice append(String insertion) {
        return insert(text.length(), insertion);
    }

    public String apply() {
        Collections.sort(edits);
        var out = new StringBuilder(text.length() + 24 * edits.size() + 256);
        int copied = 0;
        for (Edit edit : edits) {
            // Appending a substring copies in bulk, where appending a range would go character by character.
            out.append(text.substring(copied, edit.start)).append(edit.replacement);
            copied = edit.end;
        }
        return out.append(text.substring(copied)).toString();
    }

    /** Turns a map of the text into a map of what {@link #apply} gives. */
    public SourceMap shift(SourceMap map) {
        int[] linesBefore = lineStarts(text);
        int[] linesAfter = lineStarts(apply());
        List<SourceMap.Mapping> moved = new ArrayList<>();
        int nextEdit = 0;
        int growth = 0;
        for (SourceMap.Mapping mapping : map.mappings()) {
            if (mapping.line() >= linesBefore.length) {
                break;
            }
            int offset = linesBefore[mapping.line()] + mapping.column();
            for (; nextEdit < edits.size() && edits.get(nextEdit).end <= offset; nextEdit++) {
                Edit passed = edits.get(nextEdit);
                growth += passed.replacement.length() - (passed.end - passed.start);
            }
            boolean wasReplaced = nextEdit < edits.size() && edits.get(nextEdit).start < offset;
            if (!wasReplaced) {
                moved.add(mapping.at(mapping.line(), Math.max(0, offset + growth - linesAfter[mapping.line()])));
            }
        }
        return map.withMappings(moved);
    }

    private static int[] lineStarts(String text) {
        return IntStream.rangeClosed(0, text.length())
                .filter(i -> i == 0 || text.charAt(i - 1) == '\n')
                .toArray();
    }
}
