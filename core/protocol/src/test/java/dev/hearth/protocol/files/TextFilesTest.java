package dev.hearth.protocol.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
    private static final String TEXT = "a = 'Zürich';\nb = 2;\n";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void everyWayOfSavingGivesTheSameText(String name) {
        for (String saved :
                List.of(TEXT, "\uFEFF" + TEXT, "\uFEFF" + TEXT.replace("\n", "\r\n"), TEXT.replace('\n', '\r'))) {
            assertThat(TextFiles.decode(saved.getBytes(Charset.forName(name)), "a.js"))
                    .isEqualTo(TEXT);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"@charset \"iso-8859-1\"; a::after { content: '€é' }", "<meta charset=windows-1252>€é"})
    void aDeclaredCharsetIsHonoured(String text) {
        assertThat(TextFiles.decode(text.getBytes(Charset.forName("windows-1252")), "a"))
                .isEqualTo(text);
    }

    @Test
    void anUndeclaredCodePageIsNamedAndNeverGuessed() {
        assertThatThrownBy(() -> TextFiles.decode(TEXT.getBytes(StandardCharsets.ISO_8859_1), "a.js"))
                .hasMessageContainingAll("a.js:1:7", "not valid UTF-8", "save it as UTF-8");
    }

    @Test
    void aFilePastTheLimitIsRefusedUnread(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("huge.js");
        try (var sparse = new java.io.RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(5L << 30);
        }
        assertThatThrownBy(() -> TextFiles.read(file, "huge.js")).hasMessageContaining("larger than 64 MB");
    }
}
