package dev.hearth.transform.pipeline;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.cache.FileFact;
import java.nio.file.Path;
import java.util.Map;

/**
 * What a cacheable step made. Nothing in it may be particular to this machine.
 *
 * @param sourceMap JSON without source text, or empty
 * @param details anything else, in a form of the step's choosing
 * @param reads every other path that mattered, present or missing, and what about it did
 * @param repeatable false if it also depends on something that no key covers: it is then not stored, and what is made
 *     from it stays on this machine
 * @param sharedInputs the state of each list of inputs that many outputs have in common, by the list's id
 */
public record StepOutput(
        String code,
        Bytes sourceMap,
        Bytes details,
        Map<Path, FileFact.Kind> reads,
        boolean repeatable,
        Map<String, String> sharedInputs) {
    public StepOutput(String code, Bytes sourceMap, Bytes details, Map<Path, FileFact.Kind> reads, boolean repeatable) {
        this(code, sourceMap, details, reads, repeatable, Map.of());
    }

    public StepOutput withSharedInputs(Map<String, String> states) {
        return new StepOutput(code, sourceMap, details, reads, repeatable, states);
    }

    public StepOutput(String code, Bytes sourceMap, Bytes details, Map<Path, FileFact.Kind> reads) {
        this(code, sourceMap, details, reads, true);
    }

    public StepOutput asUnrepeatable() {
        return new StepOutput(code, sourceMap, details, reads, false);
    }

    public static StepOutput of(String code, Bytes sourceMap, Bytes details) {
        return new StepOutput(code, sourceMap, details, Map.of());
    }
}
