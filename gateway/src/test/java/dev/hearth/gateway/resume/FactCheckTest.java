package dev.hearth.gateway.resume;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.files.PathStates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FactCheckTest {
    @TempDir
    Path root;

    private final List<FileFact> facts = new ArrayList<>();

    @BeforeEach
    void describeAFolderWithManyMissingNames() throws IOException {
        Path card = Files.writeString(Files.createDirectory(root.resolve("src")).resolve("Card.tsx"), "first");
        facts.add(new FileFact("src/Card.tsx", FileFact.Kind.CONTENT, PathStates.FOR_PAGE.contentOf(card)));
        for (int n = 0; n < 40; n++) {
            facts.add(new FileFact("src/Card" + n + ".ts", FileFact.Kind.EXISTENCE, PathStates.MISSING));
        }
    }

    @Test
    void holdsBesideFilesThatNoFactNames() throws IOException {
        Files.writeString(root.resolve("src/notes.txt"), "");

        assertThat(FactCheck.allHold(facts, root)).isTrue();
    }

    @Test
    void failsOnceAMissingFileIsThere() throws IOException {
        Files.writeString(root.resolve("src/Card7.ts"), "");

        assertThat(FactCheck.allHold(facts, root)).isFalse();
    }

    @Test
    void failsOnceAFileIsEditedOrGone() throws IOException {
        Files.writeString(root.resolve("src/Card.tsx"), "second");
        assertThat(FactCheck.allHold(facts, root)).isFalse();

        Files.delete(root.resolve("src/Card.tsx"));
        assertThat(FactCheck.allHold(facts, root)).isFalse();
    }
}
