package dev.hearth.gateway.resume;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.gateway.http.Fingerprint;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageFormatsTest {
    private static final Digest CONDITIONS = Digest.of("conditions");

    @TempDir
    Path folder;

    @Test
    void aSavedPageKeepsWhichPacksImportLazily() throws IOException {
        savedPage(List.of("pack")).write(folder);
        assertThat(SavedPage.read(folder)).contains(savedPage(List.of("pack")));
    }

    @Test
    void aSavedPageOfFormatOneStillOpens() throws IOException {
        var out =
                new ByteWriter().text(CONDITIONS.hex()).bytes(Bytes.of("stamps").array());
        out.number(1).text("/main.js").text("imports");
        byte[] body = out.number(1).text("pack").number(7).toByteArray();
        Files.write(
                folder.resolve("page"),
                new ByteWriter()
                        .number(1)
                        .bytes(body)
                        .number(Fingerprint.of(body))
                        .toByteArray());

        assertThat(SavedPage.read(folder)).contains(savedPage(List.of()));
    }

    @Test
    void aTeamPageKeepsWhichPacksImportLazily() {
        assertThat(TeamPage.decode(teamPage(true).encode())).contains(teamPage(true));
    }

    @Test
    void aTeamPageOfFormatOneStillOpens() throws IOException {
        var out = new ByteWriter().number(2).number(0).number(0);
        out.number(1).text("/main.js").text("imports");
        byte[] plain = out.number(1).number(1).bytes(Bytes.of("code").array()).toByteArray();
        var packed = new ByteArrayOutputStream();
        try (var deflating = new DeflaterOutputStream(packed)) {
            deflating.write(plain);
        }
        var stored = new ByteWriter().number(1).number(plain.length).bytes(packed.toByteArray());

        assertThat(TeamPage.decode(Bytes.wrap(stored.toByteArray()))).contains(teamPage(false));
    }

    private static SavedPage savedPage(List<String> lazyPacks) {
        return new SavedPage(
                CONDITIONS, Bytes.of("stamps"), List.of("/main.js"), "imports", Map.of("pack", 7L), lazyPacks);
    }

    private static TeamPage teamPage(boolean importsLazily) {
        var pack = new TeamPage.Pack(List.of(Bytes.of("code")), importsLazily);
        return new TeamPage(2, List.of(), Map.of(), List.of("/main.js"), "imports", List.of(pack));
    }
}
