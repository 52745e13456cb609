package dev.hearth.bundler.files;

import dev.hearth.bundler.services.ChunkWork;
import dev.hearth.protocol.bytes.Bytes;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * One file of the output.
 *
 * @param name its path in the output's folder
 * @param description as Rollup's bundle has it, which plugins and the manifest read
 */
public record OutputFile(String name, Content content, JsonObject description) {
    private static final String SALT = "hashSalt";

    /** What is written. */
    public sealed interface Content {}

    public record Text(Code code) implements Content {}

    public record Binary(Bytes bytes) implements Content {}

    /** It is never held in memory, as it may be a film. */
    public record Copy(Path file) implements Content {}

    public static OutputFile ofText(String name, String text) {
        return new OutputFile(name, new Text(Code.of(text)), describeAsset(name, ""));
    }

    /** The origin is a path from the root, or empty for a file that was made from several or from none. */
    public static JsonObject describeAsset(String name, String origin) {
        String plain = name.substring(name.lastIndexOf('/') + 1);
        return JsonObject.of(
                "type",
                "asset",
                "name",
                plain,
                "names",
                JsonArray.of(plain),
                "originalFileNames",
                origin.isEmpty() ? JsonArray.of() : JsonArray.of(origin));
    }

    public boolean isChunk() {
        return "chunk".equals(description.getString("type"));
    }

    /** Of a file that is text. */
    public Code code() {
        return ((Text) content).code();
    }

    public OutputFile with(Code code) {
        return new OutputFile(name, new Text(code), description);
    }

    /** With text that goes into its hash, though not into the file. */
    public OutputFile salted(String salt) {
        return salt.isEmpty()
                ? this
                : new OutputFile(name, content, description.copy().put(SALT, salt));
    }

    String salt() {
        return description.getString(SALT, "");
    }

    /** Each chunk with the result of some work on it. */
    public static List<OutputFile> after(List<OutputFile> chunks, List<ChunkWork.Result> results) {
        Iterator<ChunkWork.Result> each = results.iterator();
        List<OutputFile> changed = new ArrayList<>();
        for (OutputFile chunk : chunks) {
            ChunkWork.Result result = each.next();
            changed.add(chunk.with(chunk.code().after(result.code(), result.map())));
        }
        return changed;
    }

    public InputStream open() throws IOException {
        if (content instanceof Copy copy) {
            return Files.newInputStream(copy.file());
        }
        Bytes bytes = content instanceof Text text ? Bytes.of(text.code().text()) : ((Binary) content).bytes();
        return new java.io.ByteArrayInputStream(bytes.array());
    }
}
