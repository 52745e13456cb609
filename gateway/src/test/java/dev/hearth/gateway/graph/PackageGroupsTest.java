package dev.hearth.gateway.graph;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.module.ModuleId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackageGroupsTest {
    private final List<ModuleId> files = new ArrayList<>();

    @TempDir
    Path root;

    @BeforeEach
    void installEnoughToSplit() throws IOException {
        for (int i = 0; i < 12; i++) {
            files.add(install("p" + i, ""));
        }
    }

    @Test
    void aManifestInUtf16JoinsItsDependencies() throws IOException {
        Files.writeString(root.resolve("node_modules/p0/package.json"), "{\"dependencies\": {\"p1\": \"*\"}}", UTF_16);

        assertThat(new PackageGroups(Set.copyOf(files)).around(files.get(0)))
                .containsExactlyInAnyOrder(files.get(0), files.get(1));
    }

    @Test
    void furtherFilesJoinGroupsInACopyWhichReadsNoManifestAgain() throws IOException {
        install("p0", "\"p1\": \"*\"");
        var planned = new PackageGroups(Set.copyOf(files));
        Files.delete(root.resolve("node_modules/p0/package.json"));
        ModuleId late = install("late", "\"p1\": \"*\", \"p2\": \"*\"");

        assertThat(planned.with(List.of(Set.of(late))).around(late))
                .containsExactlyInAnyOrder(late, files.get(0), files.get(1), files.get(2));
        assertThat(planned.around(files.get(2))).containsExactly(files.get(2));
    }

    private ModuleId install(String name, String dependencies) throws IOException {
        Path folder =
                Files.createDirectories(root.resolve("node_modules/" + name)).toRealPath();
        Files.writeString(folder.resolve("package.json"), "{\"dependencies\": {" + dependencies + "}}");
        return ModuleId.of(Files.writeString(folder.resolve("index.js"), ""));
    }
}
