package dev.hearth.graal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A build step: makes the class-data archive that shortens GraalJS's start, unless it is newer than every jar. */
public final class ClassDataArchive {
    private ClassDataArchive() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        var folder = new File(arguments[0]);
        var archive = new File(folder, "classes.jsa");
        File[] jars = requireNonNull(folder.listFiles((parent, name) -> name.endsWith(".jar")));
        if (Arrays.stream(jars).allMatch(jar -> jar.lastModified() < archive.lastModified())) {
            return;
        }
        Files.deleteIfExists(archive.toPath());
        // Without the archive the engine only starts more slowly, so a failure here does not fail the build.
        new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:ArchiveClassesAtExit=" + archive,
                        "-Dsun.misc.unsafe.memory.access=allow",
                        "-XX:+UseSerialGC",
                        "-Xlog:disable",
                        "-cp",
                        Arrays.stream(jars).map(File::getPath).sorted().collect(joining(File.pathSeparator)),
                        "dev.hearth.graal.GraalHost")
                .inheritIO()
                .start()
                .waitFor();
    }
}
