package dev.hearth.protocol.files;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.MalformedDataException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.CRC32C;

/** A file of the local cache with a format's version and a checksum. One that is damaged or unknown reads as absent. */
public final class SealedFile {
    private SealedFile() {}

    public static <T> Optional<T> read(Path file, int format, Function<ByteReader, T> decode) {
        try {
            byte[] whole = Files.readAllBytes(file);
            int start = Integer.BYTES * 2;
            ByteBuffer head = ByteBuffer.wrap(whole);
            boolean isIntact =
                    whole.length >= start && head.getInt() == format && head.getInt() == checksum(whole, start);
            return isIntact ? Optional.of(decode.apply(new ByteReader(whole, start, whole.length))) : Optional.empty();
        } catch (IOException | MalformedDataException | InvalidPathException unusable) {
            return Optional.empty();
        }
    }

    /** Only its owner can read a temporary file, and the rename keeps it so. */
    public static void write(Path file, int format, ByteWriter content) throws IOException {
        byte[] body = content.toByteArray();
        Path temporary = Files.createTempFile(Files.createDirectories(FilePaths.folderOf(file)), "new", ".tmp");
        try {
            try (OutputStream out = Files.newOutputStream(temporary)) {
                out.write(ByteBuffer.allocate(Integer.BYTES * 2)
                        .putInt(format)
                        .putInt(checksum(body, 0))
                        .array());
                out.write(body);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    private static int checksum(byte[] bytes, int start) {
        var sum = new CRC32C();
        sum.update(bytes, start, bytes.length - start);
        return (int) sum.getValue();
    }
}
