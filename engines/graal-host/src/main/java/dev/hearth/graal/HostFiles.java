package dev.hearth.graal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Value;

/** What the script's {@code fs} module is made from. A failure reaches the script as the exception's text. */
public final class HostFiles {
    HostFiles() {}

    /** {@code file}, {@code folder}, or empty for a path that is neither. */
    @Export
    public String kind(String path) {
        var file = new File(path);
        return file.isFile() ? "file" : file.isDirectory() ? "folder" : "";
    }

    @Export
    public boolean isLink(String path) {
        return Files.isSymbolicLink(Path.of(path));
    }

    @Export
    public double size(String path) {
        return (double) new File(path).length();
    }

    @Export
    public double modifiedMillis(String path) {
        return (double) new File(path).lastModified();
    }

    @Export
    public String realPath(String path) throws IOException {
        return Path.of(path).toRealPath().toString();
    }

    @Export
    public String readText(String path) throws IOException {
        return new String(Files.readAllBytes(Path.of(path)), UTF_8);
    }

    @Export
    public ByteBuffer readBytes(String path) throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(Path.of(path)));
    }

    @Export
    public String[] list(String path) throws IOException {
        try (Stream<Path> entries = Files.list(Path.of(path))) {
            return entries.map(entry -> entry.getFileName().toString()).sorted().toArray(String[]::new);
        }
    }

    @Export
    public void write(String path, Value content, boolean append) throws IOException {
        var position = append ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING;
        Files.write(Path.of(path), HostSystem.bytesOf(content), StandardOpenOption.CREATE, position);
    }

    @Export
    public void makeFolders(String path) throws IOException {
        Files.createDirectories(Path.of(path));
    }

    @Export
    public void move(String from, String to) throws IOException {
        Files.move(Path.of(from), Path.of(to), StandardCopyOption.REPLACE_EXISTING);
    }

    @Export
    public void delete(String path) throws IOException {
        Files.delete(Path.of(path));
    }
}
