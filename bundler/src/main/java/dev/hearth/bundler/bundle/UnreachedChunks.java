package dev.hearth.bundler.bundle;

import dev.hearth.bundler.graph.BuildModule;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the chunks that no entry can load. esbuild makes an entry of every {@code import()} that it has parsed, even
 * one in code that it then shakes out, as that of a library's development tools often is.
 */
final class UnreachedChunks {
    private final Set<BuildModule> emptied = new HashSet<>();

    static List<Chunk> without(List<Chunk> chunks) {
        Set<Chunk> reached = reached(chunks);
        return chunks.stream().filter(reached::contains).toList();
    }

    /**
     * Empties the staged entry of each such chunk, and says whether another pass is worth it. It is if one of them
     * shares a chunk with the rest, which may hold code for it alone or have been split off for its sake.
     */
    boolean emptyEntries(List<Chunk> chunks, Map<String, String> staged) {
        Set<Chunk> reached = reached(chunks);
        boolean shares = false;
        for (Chunk chunk : chunks) {
            if (chunk.facade != null && !reached.contains(chunk) && emptied.add(chunk.facade)) {
                staged.put(Stage.lazyEntryOf(chunk.facade), "export {};\n");
                shares |= !Collections.disjoint(chunk.closure(), reached);
            }
        }
        return shares;
    }

    private static Set<Chunk> reached(List<Chunk> chunks) {
        Set<Chunk> reached = new HashSet<>();
        Deque<Chunk> pending = new ArrayDeque<>();
        chunks.stream().filter(chunk -> chunk.role == Chunk.Role.ENTRY).forEach(pending::add);
        while (!pending.isEmpty()) {
            Chunk chunk = pending.remove();
            if (reached.add(chunk)) {
                chunk.imports.forEach(imported -> pending.add(imported.chunk()));
                pending.addAll(chunk.lazyImports.values());
            }
        }
        return reached;
    }
}
