package dev.hearth.protocol.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.bytes.Checksum;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** Says what a path holds, in words that are the same in every checkout of the same files. These words are stored. */
public enum PathStates {
    /** A cache entry rests on a few files of the project, so it can afford their digests. */
    FOR_ENTRY,
    /** A whole page rests on thousands, so it takes checksums. */
    FOR_PAGE;

    public static final String MISSING = "missing";
    public static final String FOLDER = "folder";

    /** These names come and go in a folder without meaning anything to a page. */
    private static final Set<String> NOISE = Set.of(".cache", ".git", ".DS_Store", "node_modules");

    public static String existenceOf(Path path) {
        File file = path.toFile();
        return file.isFile() ? "file" : file.isDirectory() ? FOLDER : MISSING;
    }

    /** Line ends make no difference. What is not a file is told by its existence. */
    public String contentOf(Path path) {
        try {
            return TextFiles.readBytes(path, path.toString())
                    .map(bytes -> hashOf(path, withUnixLineEnds(bytes)))
                    .orElseGet(() -> existenceOf(path));
        } catch (DiagnosticException unreadable) {
            // This equals no other state, so nothing is taken from a cache on the strength of it.
            return UUID.randomUUID().toString();
        }
    }

    /** What is not a folder is told by its existence. */
    public String listingOf(Path path) {
        File folder = path.toFile();
        if (!folder.isDirectory()) {
            return existenceOf(path);
        }
        return this == FOR_ENTRY
                ? Digest.ofParts(namesIn(folder)).hex()
                : new Checksum()
                        .add(String.join("/", namesWithoutNoise(folder)).getBytes(UTF_8))
                        .hex();
    }

    static List<String> namesWithoutNoise(File folder) {
        List<String> names = new ArrayList<>(namesIn(folder));
        names.removeAll(NOISE);
        return names;
    }

    private static List<String> namesIn(File folder) {
        String[] names = requireNonNullElse(folder.list(), new String[0]);
        Arrays.sort(names);
        return Arrays.asList(names);
    }

    /** A bundle's entry rests on many megabytes of packages, whose digests would take a cold JVM half a second. */
    private String hashOf(Path path, byte[] bytes) {
        if (this == FOR_PAGE) {
            return new Checksum().add(bytes).hex();
        }
        return FilePaths.slashed(path).contains("/node_modules/")
                ? new Checksum().add(bytes).hex() + Integer.toHexString(bytes.length)
                : Digest.of(bytes).hex();
    }

    private static byte[] withUnixLineEnds(byte[] bytes) {
        String raw = new String(bytes, ISO_8859_1);
        return raw.indexOf('\r') < 0 ? bytes : raw.replace("\r\n", "\n").getBytes(ISO_8859_1);
    }
}
