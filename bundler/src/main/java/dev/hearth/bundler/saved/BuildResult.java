package dev.hearth.bundler.saved;

import dev.hearth.bundler.files.OutputFile;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a build has made, before any of it is written.
 *
 * @param sources the files that writing must not destroy
 */
public record BuildResult(Map<Path, List<OutputFile>> byFolder, List<Path> sources) {
    /** Of a file's description only its type is kept, as the rest is for plugins and the manifest. */
    void writeTo(ByteWriter out) {
        out.list(
                byFolder.entrySet(),
                folder -> out.text(folder.getKey().toString()).list(folder.getValue(), file -> write(file, out)));
        out.list(sources, source -> out.text(source.toString()));
    }

    static BuildResult readFrom(ByteReader in) {
        Map<Path, List<OutputFile>> byFolder = new LinkedHashMap<>();
        for (long left = in.number(); left > 0; left--) {
            byFolder.put(Path.of(in.text()), in.list(() -> readFile(in)));
        }
        return new BuildResult(byFolder, in.list(() -> Path.of(in.text())));
    }

    private static void write(OutputFile file, ByteWriter out) {
        out.text(file.name()).flag(file.isChunk()).flag(file.content() instanceof OutputFile.Copy);
        if (file.content() instanceof OutputFile.Copy copy) {
            out.text(copy.file().toString());
        } else if (file.content() instanceof OutputFile.Binary binary) {
            out.bytes(binary.bytes().array());
        } else {
            out.bytes(Bytes.of(file.code().text()).array());
        }
    }

    private static OutputFile readFile(ByteReader in) {
        String name = in.text();
        var description = JsonObject.of("type", in.flag() ? "chunk" : "asset");
        OutputFile.Content content =
                in.flag() ? new OutputFile.Copy(Path.of(in.text())) : new OutputFile.Binary(Bytes.wrap(in.bytes()));
        return new OutputFile(name, content, description);
    }
}
