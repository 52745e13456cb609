package dev.hearth.gateway.hot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Nodes;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference.Kind;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PropagationTest {
    private final ModuleNode page = Nodes.named("page", true);
    private final ModuleNode view = Nodes.named("view", false);
    private final ModuleNode leaf = Nodes.named("leaf", false);

    @Test
    void anUpdateStopsAtTheNearestModuleThatAcceptsItEvenInACycle() {
        Nodes.link(page, Kind.IMPORT, view);
        Nodes.link(page, Kind.ACCEPTED, view);
        Nodes.link(view, Kind.IMPORT, leaf);
        Nodes.link(leaf, Kind.IMPORT, view);

        var propagation = new Propagation(List.of(leaf), node -> false);

        assertThat(propagation.boundaries()).containsExactly(new Propagation.Boundary(page, view));
        assertThat(propagation.outdated()).containsExactly(leaf, view);
        assertThat(propagation.deadEnd()).isEmpty();
    }

    @Test
    void oneWayThatNothingAcceptsIsADeadEnd() {
        Nodes.link(page, Kind.IMPORT, view);
        Nodes.link(view, Kind.IMPORT, leaf);
        Nodes.link(page, Kind.DYNAMIC_IMPORT, leaf);

        assertThat(new Propagation(List.of(leaf), view::equals).deadEnd()).containsExactly(leaf, page);
    }

    @ParameterizedTest
    @CsvSource({"accepted, false", "other, true", "*, true"})
    void acceptedExportsSpareOnlyTheImportersThatUseNoOthers(String imported, boolean reachesPage) {
        Nodes.link(page, Kind.IMPORT, leaf, imported);
        Nodes.setSyntax(
                leaf,
                new ModuleSyntax(
                        List.of(),
                        List.of(new Mark(Mark.Kind.ACCEPTED_EXPORT, "accepted", 0, 0)),
                        List.of(new ModuleSyntax.Export("accepted", "a"), new ModuleSyntax.Export("other", "b")),
                        Set.of(ModuleSyntax.Trait.ACCEPTS_EXPORTS)));

        assertThat(new Propagation(List.of(leaf), node -> false).deadEnd().contains(page))
                .isEqualTo(reachesPage);
    }
}
