package dev.hearth.launcher.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A project on disk. The packages of {@code tooling/test-packages} are installed in a folder above it. */
public record TinyProject(Path root) {
    public static String page(String entry) {
        return "<!doctype html><meta charset=\"utf-8\"><div id=\"root\"></div><script type=\"module\" src=\"" + entry
                + "\"></script>";
    }

    /** Writing a top-level {@code main.*} also writes a page that loads it, if there is none. */
    public TinyProject write(String name, String text) {
        if (name.matches("main\\.\\w+") && !Files.exists(root.resolve("index.html"))) {
            write("index.html", page("/" + name));
        }
        return write(name, text.getBytes(UTF_8));
    }

    /** Writes several files, each given after a line {@code --- name}. */
    public TinyProject writeAll(String files) {
        for (String file : files.substring("--- ".length()).split("(?m)^--- ", -1)) {
            write(file.substring(0, file.indexOf('\n')), file.substring(file.indexOf('\n') + 1));
        }
        return this;
    }

    /** Replaces a text in a file, which must have it. */
    public TinyProject edit(String name, String old, String replacement) {
        return change(name, file -> {
            assertThat(Files.readString(file)).contains(old);
            Files.writeString(file, Files.readString(file).replace(old, replacement));
        });
    }

    public TinyProject write(String name, byte[] bytes) {
        return change(name, file -> Files.write(file, bytes));
    }

    /** Installs a package whose entry is {@code index.js}. */
    public TinyProject install(String name, String index) {
        return write("node_modules/" + name + "/package.json", "{ \"name\": \"" + name + "\" }")
                .write("node_modules/" + name + "/index.js", index);
    }

    public TinyProject link(String name, String target) {
        return change(name, file -> Files.createSymbolicLink(file, Path.of(target)));
    }

    public TinyProject delete(String name) {
        return change(name, TinyProject::deleteTree);
    }

    static void deleteTree(Path path) throws IOException {
        try (Stream<Path> paths = Files.walk(path)) {
            for (Path each : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(each);
            }
        }
    }

    private interface FileAction {
        void on(Path file) throws IOException;
    }

    private TinyProject change(String name, FileAction action) {
        try {
            Path file = root.resolve(name).normalize();
            Files.createDirectories(file.getParent());
            action.on(file);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
