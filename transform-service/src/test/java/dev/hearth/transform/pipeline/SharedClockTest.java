package dev.hearth.transform.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SharedClockTest {
    @Test
    void splitsTheTimeThatStepsOverlap() {
        var clock = new SharedClock();
        long first = clock.start(5_000);
        long second = clock.start(7_000);
        assertThat(clock.stop(first, 13_000)).isEqualTo(2 + 3);
        assertThat(clock.stop(second, 14_000)).isEqualTo(3 + 1);
    }
}
