package dev.hearth.gateway.saved;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.gateway.saved.GraphContents.SavedModule;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.watch.WatchMessages;
import dev.hearth.protocol.watch.WatchMessages.Change;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SavedModulesTest {
    private static final Path APP = Path.of("/app/App.ts");
    private static final Path SHADOW = Path.of("/app/cart.ts");
    private static final Answer CART =
            new Answer(new Resolution.Found(ModuleId.of(Path.of("/app/cart/index.ts"))), List.of(SHADOW));

    @Test
    void keepsAnswersThroughAnEditThatLeavesTheImportsAlone() {
        SavedModules saved = afterLoading(PluginSettings.NONE, CART);

        saved.noteChanges(List.of(new Change(APP, WatchMessages.Kind.EDITED)));

        assertThat(saved.answersFor(importing("./cart"))).contains(List.of(CART));
        assertThat(saved.answersFor(importing("./shop"))).isEmpty();
    }

    @Test
    void dropsAnswersOnceAFileMayShadowThem() {
        SavedModules saved = afterLoading(PluginSettings.NONE, CART);

        saved.noteChanges(List.of(new Change(SHADOW, WatchMessages.Kind.CREATED)));

        assertThat(saved.answersFor(importing("./cart"))).isEmpty();
    }

    @Test
    void keepsNoAnswerThatFoundNothing() {
        var missing = new Answer(new Resolution.Missing("not there", "add it"), List.of(SHADOW));

        assertThat(afterLoading(PluginSettings.NONE, missing).answersFor(importing("./cart")))
                .isEmpty();
    }

    @Test
    void keepsNoAnswerWherePluginsResolve() {
        var plugins =
                new PluginSettings("1", List.of(), List.of(), List.of(), List.of(PluginSettings.Feature.RESOLVING));

        assertThat(afterLoading(plugins, CART).answersFor(importing("./cart"))).isEmpty();
    }

    private static SavedModules afterLoading(PluginSettings plugins, Answer answer) {
        var saved = new SavedModules(plugins);
        saved.record(new SavedModule(importing("./cart"), List.of(answer), ""));
        return saved;
    }

    private static CompiledModule importing(String specifier) {
        var reference = new Reference(Reference.Kind.IMPORT, specifier, 0, 0, List.of());
        var syntax = new ModuleSyntax(List.of(reference), List.of(), List.of(), Set.of());
        return new CompiledModule(ModuleId.of(APP), "", syntax, new Reads(List.of(APP), List.of()), null);
    }
}
