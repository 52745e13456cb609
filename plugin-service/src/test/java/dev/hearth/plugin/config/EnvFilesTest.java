package dev.hearth.plugin.config;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EnvFilesTest {
    @Test
    void readsAnyTextToItsEnd() {
        var random = new Random(6);
        List<String> pieces = List.of(
                "A=", "B=", "\nA=", "\nB: ", "export ", "$A", "${B", ":-", "+", "}", "$", "\\", "\"", "'", "`", "#",
                "\n", " ", "x");
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 20_000); round++) {
            String text = random.ints(random.nextInt(16), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(joining());
            assertThat(read(text).keySet()).as(text).allMatch(text::contains);
        }
    }

    @Test
    void referencesThatMultiplyOrRunOnAreRefused() {
        assertThatThrownBy(() -> read("A0=text\n" + lines(50, "A%2$d=$A%1$d$A%1$d")))
                .hasMessageContaining("the limit");
        assertThatThrownBy(() -> read(lines(50, "A%2$d=$A%1$d$A%1$d"))).hasMessageContaining("the limit");
        assertThatThrownBy(() -> read(lines(20_000, "A%d=$A%d"))).hasMessageContaining("the limit");
        assertThat(read(lines(50, "A%d=$A%d") + "\nA50=end")).containsEntry("A0", "end");
    }

    private static String lines(int count, String format) {
        return IntStream.range(0, count)
                .mapToObj(i -> format.formatted(i, i + 1))
                .collect(joining("\n"));
    }

    private static Map<String, String> read(String text) {
        return EnvFiles.valuesOf(List.of(text), name -> null);
    }
}
