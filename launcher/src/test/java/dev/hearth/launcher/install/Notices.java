package dev.hearth.launcher.install;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** Holds an unpacked package against its NOTICE.md. */
record Notices(Path root) {
    private static final Pattern NAME = Pattern.compile("`([^`]+)`");
    private static final Pattern LINK = Pattern.compile("]\\(([^)]+)\\)");
    private static final Pattern LICENCE_FILE = Pattern.compile("(?i)(licen[cs]e|notice|copying)[^/]*(?<!\\.class)$");
    private static final Pattern PACKAGE = Pattern.compile(".*/node_modules/(@[^/]+/[^/]+|[^/@]+)");

    /** What the package carries with no notice, and the texts that the notices name but it lacks. */
    List<String> gaps() throws IOException {
        String text = Files.readString(root.resolve("NOTICE.md"));
        List<String> gaps = new ArrayList<>();
        LINK.matcher(text)
                .results()
                .map(link -> link.group(1))
                .filter(file -> !Files.isRegularFile(root.resolve(file)))
                .forEach(gaps::add);
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.toList()) {
                var npm = PACKAGE.matcher(root.relativize(file).toString());
                if (file.toString().endsWith(".jar") && !isCovered(file, text)) {
                    gaps.add(file.getFileName().toString());
                } else if (npm.matches()
                        && !hasLicenceFile(file)
                        && rowOf(npm.group(1), text).isEmpty()) {
                    gaps.add(npm.group(1));
                }
            }
        }
        return gaps;
    }

    private static boolean isCovered(Path file, String text) throws IOException {
        Optional<String> row = rowOf(file.getFileName().toString().replaceFirst("(-\\d.*)?\\.jar$", ""), text);
        try (var jar = new ZipFile(file.toFile())) {
            boolean isOwn = jar.getEntry("dev/hearth/") != null;
            boolean hasTexts = jar.stream()
                    .anyMatch(entry -> LICENCE_FILE.matcher(entry.getName()).find());
            return isOwn
                    || row.filter(line -> hasTexts || !line.contains("In the jar"))
                            .isPresent();
        }
    }

    private static boolean hasLicenceFile(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.anyMatch(
                    file -> LICENCE_FILE.matcher(file.getFileName().toString()).find());
        }
    }

    /** The table row whose first cell names it, perhaps with a star. */
    private static Optional<String> rowOf(String name, String text) {
        return text.lines()
                .filter(line -> line.startsWith("| `"))
                .filter(line -> NAME.matcher(line.substring(0, line.indexOf('|', 1)))
                        .results()
                        .anyMatch(named -> name.matches(named.group(1).replace("*", ".+"))))
                .findFirst();
    }
}
