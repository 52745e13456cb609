package dev.hearth.protocol.diagnostic;

import java.util.List;

/** Draws the lines before a fault, with a mark under it. */
final class CodeFrame {
    private static final int LINES_BEFORE = 2;
    private static final int WIDTH = 120;

    private CodeFrame() {}

    static String draw(String text, Place place, int length) {
        List<String> lines = List.of(text.split("\n", -1));
        if (place.line() < 1 || place.line() > lines.size()) {
            return "";
        }
        int column = Math.max(0, place.column() - 1);
        // A minified line is cut down to the part around the fault.
        int shift = column < WIDTH ? 0 : column - WIDTH / 2;
        int gutter = Integer.toString(place.line()).length() + 2;
        var frame = new StringBuilder();
        for (int number = Math.max(1, place.line() - LINES_BEFORE); number <= place.line(); number++) {
            String label = Integer.toString(number);
            String row = " ".repeat(gutter - label.length()) + label + " | " + window(lines.get(number - 1), shift);
            frame.append(row.stripTrailing()).append('\n');
        }
        int marks = Math.max(1, Math.min(length, WIDTH - (column - shift)));
        return frame + " ".repeat(gutter) + " | " + " ".repeat(column - shift) + "^".repeat(marks);
    }

    private static String window(String line, int shift) {
        return line.substring(Math.min(shift, line.length()), Math.min(shift + WIDTH, line.length()))
                .replace('\t', ' ');
    }
}
