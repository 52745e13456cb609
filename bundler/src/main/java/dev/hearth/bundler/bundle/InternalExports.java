package dev.hearth.bundler.bundle;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.sourcemap.Splice;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives short names to what chunks export only to each other, as Rollup's {@code minifyInternalExports} does. The
 * minifier sees one chunk at a time, so it must keep those names.
 */
final class InternalExports {
    private static final String LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private static final Pattern SPECIFIER = Pattern.compile("([^\\s,{}]++)(?: as ([^\\s,{}]++))?");

    private InternalExports() {}

    /** A chunk that others import by name offers nothing else: esbuild gives an entry's own exports a chunk apart. */
    static void shorten(Collection<Chunk> chunks) {
        Map<Chunk, Map<String, String>> renamed = new HashMap<>();
        for (Chunk chunk : chunks) {
            for (int i = 0; i < chunk.imports.size(); i++) {
                Chunk.Import imported = chunk.imports.get(i);
                if (!imported.clause().isEmpty()) {
                    Map<String, String> names = renamed.computeIfAbsent(imported.chunk(), InternalExports::renameIn);
                    chunk.imports.set(i, new Chunk.Import(clauseWith(names, imported.clause()), imported.chunk()));
                }
            }
        }
    }

    /** Gives each new name by its old one. */
    private static Map<String, String> renameIn(Chunk chunk) {
        String text = chunk.body.text();
        int start = ("\n" + text).lastIndexOf(ChunkReader.EXPORTS_START) + "export {".length();
        Map<String, String> names = new LinkedHashMap<>();
        var splice = new Splice(text);
        for (Matcher found = SPECIFIER.matcher(text).region(start, text.indexOf("\n}", start)); found.find(); ) {
            String name = nameOf(names.size());
            names.put(requireNonNullElse(found.group(2), found.group(1)), name);
            splice.replace(found.start(), found.end(), found.group(1) + " as " + name);
        }
        chunk.body = chunk.body.edited(splice);
        chunk.exports = List.copyOf(names.values());
        return names;
    }

    private static String clauseWith(Map<String, String> names, String clause) {
        var specifiers = new StringJoiner(", ", "{ ", " } from ");
        for (Matcher found = SPECIFIER.matcher(clause).region(0, clause.indexOf('}')); found.find(); ) {
            String local = requireNonNullElse(found.group(2), found.group(1));
            specifiers.add(requireNonNull(names.get(found.group(1))) + " as " + local);
        }
        return specifiers.toString();
    }

    /** No keyword, and no name with a meaning such as {@code then}, is a letter and a number. */
    private static String nameOf(int index) {
        int round = index / LETTERS.length();
        return LETTERS.charAt(index % LETTERS.length()) + (round == 0 ? "" : Integer.toString(round - 1));
    }
}
