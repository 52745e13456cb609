package dev.hearth.bundler.write;

import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.settings.BuildOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.zip.GZIPOutputStream;

/** The table that ends a build: each file with its size, and with its size on the wire if it compresses. */
public final class SizeTable {
    private static final Set<String> COMPRESSED =
            Set.of("js", "mjs", "cjs", "css", "html", "json", "svg", "txt", "xml", "wasm");
    private static final double KILOBYTE = 1000;

    private SizeTable() {}

    private record Row(OutputFile file, long size, long compressed) {}

    public static void print(List<OutputFile> files, Path folder, Services services) {
        BuildOptions.Reporting reporting = services.options().reporting();
        List<Row> rows = files.parallelStream()
                .map(file -> measure(file, reporting.compressedSizes()))
                .sorted(Comparator.comparing((Row row) -> row.file().isChunk()).thenComparingLong(Row::size))
                .toList();
        String prefix =
                (folder.startsWith(services.root()) ? services.nameOf(folder) : FilePaths.slashed(folder)) + "/";
        int width = prefix.length()
                + rows.stream()
                        .mapToInt(row -> row.file().name().length())
                        .max()
                        .orElse(0);
        var table = new StringJoiner("\n");
        for (Row row : rows) {
            String name = prefix + row.file().name();
            table.add(name
                    + " ".repeat(width - name.length())
                    + kilobytes(row.size())
                    + (row.compressed() < 0 ? "" : "   gzip" + kilobytes(row.compressed())));
        }
        services.terminal().info(table.toString());
        for (Row row : rows) {
            if (row.file().isChunk()
                    && row.size() > reporting.warningKilobytes() * KILOBYTE
                    && services.options().library() == null) {
                services.terminal()
                        .warn(prefix + row.file().name() + " is larger than " + reporting.warningKilobytes()
                                + " kB. Fix: load a part of it with import(), or raise build.chunkSizeWarningLimit.");
            }
        }
    }

    private static String kilobytes(long bytes) {
        long hundredths = Math.round(bytes * 100 / KILOBYTE);
        String number = hundredths / 100 + (hundredths % 100 < 10 ? ".0" : ".") + hundredths % 100;
        return " ".repeat(Math.max(1, 10 - number.length())) + number + " kB";
    }

    private static Row measure(OutputFile file, boolean compresses) {
        try (InputStream content = file.open()) {
            if (!compresses || !COMPRESSED.contains(FilePaths.extension(file.name()))) {
                long size =
                        file.content() instanceof OutputFile.Copy copy ? Files.size(copy.file()) : content.available();
                return new Row(file, size, -1);
            }
            var compressed = new ByteArrayOutputStream();
            long size;
            try (var gzip = new GZIPOutputStream(compressed)) {
                size = content.transferTo(gzip);
            }
            return new Row(file, size, compressed.size());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
