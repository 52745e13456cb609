package dev.hearth.protocol.sourcemap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.sourcemap.SourceMap.Mapping;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SourceMapTest {
    @Test
    void mappingsComeBackAsTheyWereWritten() {
        String mappings = "AAAA,SAASA;;AACT,gBAAgB";
        assertThat(Mappings.decode(mappings)).contains(new Mapping(0, 9, 0, 0, 9, 0), new Mapping(2, 16, 0, 1, 16, -1));
        assertThat(Mappings.encode(Mappings.decode(mappings))).isEqualTo(mappings);
    }

    @Test
    void aSpliceKeepsLinesAndMovesColumns() {
        var splice =
                new Splice("import {\n} from 'a';\nuse(x);").replace(0, 20, "").replace(21, 24, "(0, a.use)");
        assertThat(splice.apply()).isEqualTo("\n\n(0, a.use)(x);");
        SourceMap shifted = splice.shift(SourceMap.EMPTY.withMappings(List.of(new Mapping(2, 4, 0, 7, 7, -1))));
        assertThat(shifted.mappings()).containsExactly(new Mapping(2, 11, 0, 7, 7, -1));
    }

    @Test
    void aChainLeadsToTheFirstSource() {
        SourceMap first = SourceMap.EMPTY.withMappings(List.of(new Mapping(3, 2, 0, 9, 5, -1)));
        SourceMap second = SourceMap.EMPTY.withMappings(List.of(new Mapping(0, 1, 0, 3, 4, -1)));
        assertThat(second.after(first).mappings()).containsExactly(new Mapping(0, 1, 0, 9, 5, -1));
    }

    @Test
    void anyMappingsAreReadOrRefused() {
        var random = new Random(12);
        String alphabet = "AACDEgh/+9,,;!";
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 20_000); round++) {
            var text = new StringBuilder();
            random.ints(random.nextInt(20), 0, alphabet.length()).forEach(i -> text.append(alphabet.charAt(i)));
            try {
                List<Mapping> read = Mappings.decode(text.toString());
                assertThat(Mappings.decode(Mappings.encode(read)))
                        .as(text.toString())
                        .hasSameSizeAs(read);
            } catch (MalformedDataException refusal) {
                assertThat(refusal).hasMessageContaining("at character");
            }
        }
    }
}
