package dev.hearth.protocol.module;

import dev.hearth.protocol.diagnostic.Diagnostic;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A module after every step, before linking. With a fault it has no code, and its reads say what may mend it.
 *
 * @param code JavaScript; or CSS, for an id with the {@code direct} query
 * @param sheet in a build, the text of a stylesheet
 * @param sharedInputs the states of the known plugins' lists of inputs, by id; null if it must stay on this machine
 */
public record CompiledModule(
        ModuleId id,
        String code,
        ModuleSyntax syntax,
        Reads reads,
        @Nullable Diagnostic fault,
        @Nullable Sheet sheet,
        Reuse reuse,
        @Nullable Map<String, String> sharedInputs) {
    public CompiledModule(
            ModuleId id,
            String code,
            ModuleSyntax syntax,
            Reads reads,
            @Nullable Diagnostic fault,
            @Nullable Sheet sheet,
            Reuse reuse) {
        this(id, code, syntax, reads, fault, sheet, reuse, null);
    }

    public CompiledModule(
            ModuleId id,
            String code,
            ModuleSyntax syntax,
            Reads reads,
            @Nullable Diagnostic fault,
            @Nullable Sheet sheet) {
        this(id, code, syntax, reads, fault, sheet, Reuse.FREE);
    }

    public CompiledModule(ModuleId id, String code, ModuleSyntax syntax, Reads reads, @Nullable Diagnostic fault) {
        this(id, code, syntax, reads, fault, null);
    }

    public static CompiledModule broken(ModuleId id, Reads reads, Diagnostic fault) {
        return new CompiledModule(id, "", ModuleSyntax.EMPTY, reads, fault);
    }
}
