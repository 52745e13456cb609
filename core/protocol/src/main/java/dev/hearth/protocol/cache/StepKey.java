package dev.hearth.protocol.cache;

import dev.hearth.protocol.bytes.Digest;
import java.util.ArrayList;
import java.util.List;

/**
 * Everything that can change a step's output, other than the files that it reads while it runs. It holds nothing of
 * one machine, so teammates with the same inputs share an entry.
 *
 * @param step the step's name
 * @param versions of the step's own code and of its compiler
 * @param path relative to the root
 * @param input of the text given to the step
 * @param options of the options that the step really uses
 * @param reads of the other files' facts, for a step that read some; otherwise empty
 */
public record StepKey(String step, String versions, String path, Digest input, Digest options, String reads) {
    /** Of what an entry's fields mean. A new value misses every older entry. */
    private static final String ENTRY_FORMAT = "1";

    /** The path of the entry that holds a whole page. It is made from many others, so any purge removes it. */
    public static final String WHOLE_PAGE = "(page)";

    /** For a text that is stored under its own digest, for entries to refer to. */
    public static StepKey ofText(Digest digest) {
        return new StepKey("inputs", "1", "plugins", digest, digest, "");
    }

    public Digest digest() {
        return Digest.ofParts(ENTRY_FORMAT, step, versions, path, input.hex(), options.hex(), reads);
    }

    public StepKey withReads(List<FileFact> facts) {
        List<String> parts = new ArrayList<>(facts.size() * 2);
        for (FileFact fact : facts) {
            parts.add(fact.path());
            parts.add(fact.state());
        }
        return new StepKey(
                step, versions, path, input, options, Digest.ofParts(parts).hex());
    }
}
