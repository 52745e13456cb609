package dev.hearth.protocol.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.bytes.Digest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PathStatesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void contentChangesWithAllButLineEnds(PathStates states) throws IOException {
        String unix = states.contentOf(Files.writeString(folder.resolve("a"), "1\n2\n"));
        assertThat(states.contentOf(Files.writeString(folder.resolve("b"), "1\r\n2\r\n")))
                .isEqualTo(unix);
        assertThat(states.contentOf(Files.writeString(folder.resolve("c"), "1\n3\n")))
                .isNotEqualTo(unix);
    }

    @ParameterizedTest
    @EnumSource
    void aPathOfTheOtherKindIsNotTakenForMissing(PathStates states) throws IOException {
        assertThat(states.contentOf(folder)).isEqualTo("folder");
        assertThat(states.listingOf(Files.createFile(folder.resolve("a")))).isEqualTo("file");
        assertThat(states.contentOf(folder.resolve("none"))).isEqualTo("missing");
        assertThat(states.listingOf(folder.resolve("none"))).isEqualTo("missing");
    }

    @Test
    void anEntrysStatesAreThoseThatEarlierEntriesHold() throws IOException {
        Path file = Files.writeString(folder.resolve("b"), "text");
        Files.createDirectory(folder.resolve(".git"));
        assertThat(PathStates.FOR_ENTRY.contentOf(file))
                .isEqualTo(Digest.of("text").hex());
        assertThat(PathStates.FOR_ENTRY.listingOf(folder))
                .isEqualTo(Digest.ofParts(".git", "b").hex());
    }

    @Test
    void aPageOverlooksWhatToolsLeaveInAFolder() throws IOException {
        String empty = PathStates.FOR_PAGE.listingOf(folder);
        Files.createDirectory(folder.resolve(".cache"));
        assertThat(PathStates.FOR_PAGE.listingOf(folder)).isEqualTo(empty);
        Files.createFile(folder.resolve("a.js"));
        assertThat(PathStates.FOR_PAGE.listingOf(folder)).isNotEqualTo(empty);
    }
}
