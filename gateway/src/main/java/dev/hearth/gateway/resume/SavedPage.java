package dev.hearth.gateway.resume;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.http.Fingerprint;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a packed page was last given, kept in the local cache's folder beside its packs.
 *
 * @param conditions a digest of all but files that the packs were made from
 * @param snapshot the watcher's, of those files
 * @param entries the URLs of the page's own modules
 * @param imports the script that loads the packs
 * @param packs the checksum of each, by its name
 * @param lazyPacks the names of those that import lazily
 */
record SavedPage(
        Digest conditions,
        Bytes snapshot,
        List<String> entries,
        String imports,
        Map<String, Long> packs,
        List<String> lazyPacks) {
    /** Format 1 has no list of lazy packs, which only makes a lazy route wait longer. */
    private static final int FORMAT = 2;

    private static final String FILE = "page";

    /** A damaged or unknown file is a miss. */
    static Optional<SavedPage> read(Path folder) {
        try {
            var whole = new ByteReader(Files.readAllBytes(folder.resolve(FILE)));
            long format = whole.number();
            if (format < 1 || format > FORMAT) {
                return Optional.empty();
            }
            byte[] body = whole.bytes();
            return whole.number() == Fingerprint.of(body)
                    ? Optional.of(decode(new ByteReader(body), format))
                    : Optional.empty();
        } catch (IOException | MalformedDataException unusable) {
            return Optional.empty();
        }
    }

    private static SavedPage decode(ByteReader in, long format) {
        return new SavedPage(
                new Digest(in.text()),
                Bytes.wrap(in.bytes()),
                in.list(in::text),
                in.text(),
                checksums(in),
                format > 1 ? in.list(in::text) : List.of());
    }

    private static Map<String, Long> checksums(ByteReader in) {
        Map<String, Long> packs = new LinkedHashMap<>();
        in.list(() -> Map.entry(in.text(), in.number())).forEach(pack -> packs.put(pack.getKey(), pack.getValue()));
        return packs;
    }

    Optional<byte[]> readPack(Path folder, String name) {
        Long checksum = packs.get(name);
        try {
            return checksum == null
                    ? Optional.empty()
                    : Optional.of(Files.readAllBytes(folder.resolve(name)))
                            .filter(body -> Fingerprint.of(body) == checksum);
        } catch (IOException gone) {
            return Optional.empty();
        }
    }

    /** A write that is cut short fails its checksum, so none needs to be atomic. Gives that checksum. */
    static long writePack(Path folder, String name, byte[] body) throws IOException {
        Path file = Files.createDirectories(folder).resolve(name);
        if (file.toFile().length() != body.length || !Arrays.equals(Files.readAllBytes(file), body)) {
            Files.write(file, body);
        }
        return Fingerprint.of(body);
    }

    /** Removes the packs of the page before. */
    void write(Path folder) throws IOException {
        var out = new ByteWriter().text(conditions.hex()).bytes(snapshot.array());
        out.list(entries, out::text).text(imports);
        byte[] body = out.list(packs.entrySet(), pack -> out.text(pack.getKey()).number(pack.getValue()))
                .list(lazyPacks, out::text)
                .toByteArray();
        Files.write(
                folder.resolve(FILE),
                new ByteWriter()
                        .number(FORMAT)
                        .bytes(body)
                        .number(Fingerprint.of(body))
                        .toByteArray());
        for (File old : requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            if (!old.getName().equals(FILE) && !packs.containsKey(old.getName())) {
                old.delete();
            }
        }
    }
}
