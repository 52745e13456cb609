package dev.hearth.protocol.sourcemap;

import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.sourcemap.SourceMap.Mapping;
import java.util.ArrayList;
import java.util.List;

/** The {@code mappings} field of a source map: base-64 variable-length numbers, each relative to the one before. */
final class Mappings {
    private static final String DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    private static final int FIELDS = 5;
    private static final int MAX_BITS = 30;
    private static final int MORE = 32;

    private Mappings() {}

    static List<Mapping> decode(String text) {
        List<Mapping> mappings = new ArrayList<>();
        int[] fields = new int[FIELDS];
        int line = 0;
        int field = 0;
        int value = 0;
        int shift = 0;
        for (int i = 0; i <= text.length(); i++) {
            char c = i < text.length() ? text.charAt(i) : ';';
            if (c == ',' || c == ';') {
                if (field >= FIELDS - 1) {
                    int name = field == FIELDS ? fields[4] : -1;
                    mappings.add(new Mapping(line, fields[0], fields[1], fields[2], fields[3], name));
                }
                field = 0;
                if (c == ';') {
                    line++;
                    fields[0] = 0;
                }
                continue;
            }
            int digit = DIGITS.indexOf(c);
            if (digit < 0 || field == FIELDS || shift == MAX_BITS) {
                throw new MalformedDataException("not the mappings of a source map, at character " + i);
            }
            value |= (digit % MORE) << shift;
            shift += 5;
            if (digit < MORE) {
                fields[field++] += (value & 1) == 0 ? value >>> 1 : -(value >>> 1);
                value = 0;
                shift = 0;
            }
        }
        return mappings;
    }

    static String encode(List<Mapping> mappings) {
        var out = new StringBuilder();
        int[] previous = new int[FIELDS];
        int line = 0;
        for (Mapping mapping : mappings) {
            if (mapping.line() > line) {
                out.append(";".repeat(mapping.line() - line));
                line = mapping.line();
                previous[0] = 0;
            } else if (!out.isEmpty()) {
                out.append(',');
            }
            int[] fields = {
                mapping.column(), mapping.source(), mapping.sourceLine(), mapping.sourceColumn(), mapping.name()
            };
            for (int i = 0; i < (mapping.name() < 0 ? FIELDS - 1 : FIELDS); i++) {
                append(out, fields[i] - previous[i]);
                previous[i] = fields[i];
            }
        }
        return out.toString();
    }

    private static void append(StringBuilder out, int number) {
        int rest = number < 0 ? (-number << 1) | 1 : number << 1;
        for (; rest >= MORE; rest >>>= 5) {
            out.append(DIGITS.charAt(rest % MORE + MORE));
        }
        out.append(DIGITS.charAt(rest));
    }
}
