package dev.hearth.transform.sass;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ProtoTest {
    @Test
    void damagedMessagesAreReadOrRefused() {
        byte[] valid = new Proto.Writer()
                .number(1, 1L << 40)
                .message(2, new Proto.Writer().text(3, "é".repeat(70)))
                .toBytes();
        var whole = new Proto(new ByteArrayInputStream(valid));
        assertThat(List.of(whole.number(1), whole.message(2).text(3))).containsExactly(1L << 40, "é".repeat(70));

        var random = new Random(9);
        int refused = 0;
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 20_000); round++) {
            byte[] bytes = Arrays.copyOf(valid, valid.length - random.nextInt(2));
            int at = random.nextInt(16);
            Arrays.fill(bytes, at, at + 1 + random.nextInt(6), (byte) random.nextInt());
            try {
                assertThat(new Proto(new ByteArrayInputStream(bytes)).message(2).text(3))
                        .hasSizeLessThan(valid.length);
            } catch (UncheckedIOException expected) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
