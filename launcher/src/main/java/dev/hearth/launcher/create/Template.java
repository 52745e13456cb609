package dev.hearth.launcher.create;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The files that a project starts with, by their paths in it. */
record Template(String name, SortedMap<String, Content> files) {
    static final List<String> BUILT_IN = List.of("vanilla", "react", "vue", "preact", "svelte");

    /** A working project can be a template. Its lock files would bring its own name and its own Hearth along. */
    private static final Set<String> LEFT_OUT =
            Set.of("node_modules", ".git", "package-lock.json", "pnpm-lock.yaml", "yarn.lock");

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Content(byte[] bytes, boolean isExecutable) {}

    /** A built-in one, or else a folder. */
    static Template named(String name) throws IOException {
        SortedMap<String, Content> files = new TreeMap<>();
        String builtIn = name.toLowerCase(Locale.ROOT);
        if (BUILT_IN.contains(builtIn)) {
            addBuiltIn(builtIn, files);
        } else if (Files.isDirectory(Path.of(name))) {
            add(Path.of(name), "", files);
        } else {
            throw new DiagnosticException(
                    name, "there is no such template", "give " + String.join(", ", BUILT_IN) + ", or a folder.");
        }
        if (files.isEmpty()) {
            throw new DiagnosticException(name, "the template has no file", "give a folder that holds a project.");
        }
        return new Template(name, files);
    }

    private static void addBuiltIn(String name, Map<String, Content> files) throws IOException {
        URI all = URI.create(
                requireNonNull(Template.class.getResource("templates")).toString());
        try (FileSystem jar = all.getScheme().equals("jar") ? FileSystems.newFileSystem(all, Map.of()) : null) {
            Path folder = jar == null ? Path.of(all) : jar.provider().getPath(all);
            add(folder.resolve("common"), "", files);
            add(folder.resolve(name), "", files);
        }
    }

    /** Links are followed, so that the project stands alone. */
    private static void add(Path folder, String prefix, Map<String, Content> files) throws IOException {
        try (Stream<Path> listing = Files.list(folder)) {
            for (Path path : listing.toList()) {
                String name = path.getFileName().toString();
                if (LEFT_OUT.contains(name)) {
                    continue;
                }
                if (Files.isDirectory(path)) {
                    add(path, prefix + name + "/", files);
                } else {
                    // Maven and npm both leave a .gitignore out of what they pack.
                    String written = name.equals("_gitignore") ? ".gitignore" : name;
                    files.put(prefix + written, new Content(Files.readAllBytes(path), Files.isExecutable(path)));
                }
            }
        }
    }
}
