package dev.hearth.protocol.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            /a/*.js /a/b.js true
            /a/*.js /a/b/c.js false
            /a/**/*.js /a/c.js true
            /a/**/*.{js,ts} /a/b/c/d.ts true
            /a/[!x]?.js /a/xy.js false
            /a/*.@(png|jpg) /a/b.jpg true
            /a/!(index).js /a/index.js false
            /a/!(index).js /a/other.js true
            /a/(group)/+page.js /a/(group)/+page.js true
            """)
    void matchesAsFrontEndToolsDo(String glob, String path, boolean expected) {
        assertThat(new Glob(glob).matches(path)).isEqualTo(expected);
    }

    @Test
    void anEscapedFolderIsItsOwnBase() {
        String folder = "/my [id] (copy) {1}";
        var glob = new Glob(Glob.escape(folder) + "/*/*.js");
        assertThat(List.of(glob.base(), glob.depth(), glob.matches(folder + "/a/b.js")))
                .containsExactly(folder, 1, true);
    }

    @Test
    void aRunawayMatchIsRefusedAndALongHonestOneIsNot() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Glob("/" + "*a".repeat(30) + "b").matchesWithinLimit("/" + "a".repeat(100)))
                .withMessageContaining("too many wildcards");
        String deep = "/some-long-folder-name".repeat(60) + "/a.b.story.tsx";
        assertThat(new Glob("/**/*-name/**/*.*.{test,spec}.{js,tsx}").matchesWithinLimit(deep))
                .isFalse();
    }
}
