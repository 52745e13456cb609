package dev.hearth.protocol.diagnostic;

/**
 * Where a fault is.
 *
 * @param file as people should read it: relative to the project's root where that is possible
 * @param line from 1, or 0 if the fault concerns the whole file
 * @param column from 1
 */
public record Place(String file, int line, int column) {
    public static Place of(String file) {
        return new Place(file, 0, 0);
    }

    public static Place atOffset(String file, String text, int offset) {
        int line = 1;
        int lineStart = 0;
        for (int i = text.indexOf('\n'); i >= 0 && i < offset; i = text.indexOf('\n', i + 1)) {
            line++;
            lineStart = i + 1;
        }
        return new Place(file, line, offset - lineStart + 1);
    }

    @Override
    public String toString() {
        return line == 0 ? file : file + ":" + line + ":" + column;
    }
}
