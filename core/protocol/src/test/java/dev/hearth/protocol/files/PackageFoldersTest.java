package dev.hearth.protocol.files;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackageFoldersTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
        /app/node_modules/a/lib/x.js, /app/node_modules/a/, a
        node_modules/@s/a/x.js, node_modules/@s/a/, @s/a
        ../node_modules/a/node_modules/b/x.js, ../node_modules/a/node_modules/b/, b
        /app/node_modules/x.js, '', ''
        /app/node_modules/@s/x.js, '', ''
        /app/my_node_modules/a/x.js, '', ''
        /app/src/x.js, '', ''
        """)
    void findsTheInnermostPackage(String path, String folder, String name) {
        assertThat(PackageFolders.folderOf(path)).isEqualTo(folder);
        assertThat(PackageFolders.nameOf(path)).isEqualTo(name);
    }

    @Test
    void readsAManifestInAnyEncodingAndTakesABrokenOneAsEmpty(@TempDir Path folder) throws IOException {
        assertThat(PackageFolders.manifestIn(folder)).isEmpty();
        Files.writeString(folder.resolve("package.json"), "{ \"name\": \"wide\" }", UTF_16);
        assertThat(PackageFolders.manifestIn(folder).getString("name")).isEqualTo("wide");
        Files.writeString(folder.resolve("package.json"), "{ \"name\": ");
        assertThat(PackageFolders.manifestIn(folder)).isEmpty();
    }
}
