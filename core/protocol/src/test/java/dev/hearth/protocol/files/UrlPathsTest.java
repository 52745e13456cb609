package dev.hearth.protocol.files;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UrlPathsTest {
    @Test
    void anyNameSurvivesTheWayThereAndBack() {
        String name = "/100% é#?'\"(x)\\ 😀+[id].js";
        assertThat(UrlPaths.encode(name)).doesNotContain(" ", "#", "?", "'", "\"", "(", "\\");
        assertThat(UrlPaths.decode(UrlPaths.encode(name))).contains(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/%", "/%4", "/%zz", "/%c0.js"})
    void aMalformedEscapeIsNoPath(String path) {
        assertThat(UrlPaths.decode(path)).isEmpty();
    }
}
