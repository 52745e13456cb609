package dev.hearth.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.Child;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UsersJvmFlagsTest {
    @ParameterizedTest
    @ValueSource(strings = {"-XX:+UseG1GC", "-Xmx96m", "-XX:+UseParallelGC -XX:MaxHeapSize=128m"})
    void startsWithTheUsersOwnCollectorOrHeap(String flags) {
        assertThat(Child.hearth(Map.of("JAVA_TOOL_OPTIONS", flags), "--version").exitsWith(0))
                .containsPattern("hearth \\d")
                .doesNotContainIgnoringCase("warning");
    }
}
