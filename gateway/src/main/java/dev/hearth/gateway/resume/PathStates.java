package dev.hearth.gateway.resume;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.bytes.Checksum;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.TextFiles;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/** What paths hold, in words that are the same in every checkout of the same files. */
final class PathStates {
    /** These names come and go in a folder without meaning anything to a page. */
    private static final Set<String> NOISE = Set.of(".cache", ".git", ".DS_Store", "node_modules");

    private PathStates() {}

    static String of(Path path, FileFact.Kind kind) {
        File file = path.toFile();
        if (file.isDirectory()) {
            return kind == FileFact.Kind.LISTING ? listingOf(file) : "folder";
        }
        if (kind != FileFact.Kind.CONTENT) {
            return file.exists() ? "file" : FileFact.MISSING;
        }
        try {
            return TextFiles.readBytes(path, path.toString())
                    .map(bytes -> new Checksum().add(withUnixLineEnds(bytes)).hex())
                    .orElse(FileFact.MISSING);
        } catch (DiagnosticException unreadable) {
            return UUID.randomUUID().toString();
        }
    }

    private static byte[] withUnixLineEnds(byte[] bytes) {
        String raw = new String(bytes, StandardCharsets.ISO_8859_1);
        return raw.indexOf('\r') < 0 ? bytes : raw.replace("\r\n", "\n").getBytes(StandardCharsets.ISO_8859_1);
    }

    private static String listingOf(File folder) {
        String names = Stream.of(requireNonNullElse(folder.list(), new String[0]))
                .filter(name -> !NOISE.contains(name))
                .sorted()
                .collect(joining("/"));
        return new Checksum().add(names.getBytes(UTF_8)).hex();
    }
}
