package dev.hearth.protocol.cache;

import dev.hearth.protocol.bytes.Bytes;
import java.util.List;

/**
 * One step's output. A step that read other files stores two, as ccache's direct mode does: under its plain key, a
 * pointer with facts and no output; and the output under the key with those facts added.
 *
 * @param sourceMap JSON with no source text in it, or empty
 * @param details the rest of the output, in a form that only the step knows
 * @param compileMicros what making it cost, and so what a hit saves
 * @param writer the name of the token that sent it to the hub; empty for an entry made here
 * @param createdAt in milliseconds since 1970
 */
public record CacheEntry(
        StepKey key,
        List<FileFact> facts,
        String code,
        Bytes sourceMap,
        Bytes details,
        long compileMicros,
        String writer,
        long createdAt) {}
