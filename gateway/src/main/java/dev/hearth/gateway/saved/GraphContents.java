package dev.hearth.gateway.saved;

import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.transform.TransformMessages.Bundle;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a saved graph holds: the services' answers for each module, and the package bundles in their order. */
public record GraphContents(List<SavedModule> modules, List<SavedBundle> bundles) {
    /** @param answers one for each of the module's references, or null if they are to be resolved again */
    public record SavedModule(
            CompiledModule module, @Nullable List<Answer> answers, String inlineText) {
        SavedModule unresolved() {
            return new SavedModule(module, null, inlineText);
        }
    }

    /** @param provided the files that earlier bundles offer */
    public record SavedBundle(Set<ModuleId> provided, Bundle bundle) {}
}
