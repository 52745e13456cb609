package dev.hearth.launcher.classdata;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.hearth.engines.script.GraalArchive;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes class-data archives in child JVMs. An archive appears whole or not at all. Any thread may close it, which ends
 * the children and removes what they left.
 */
final class Archiver implements AutoCloseable {
    static final String USE_ARCHIVE = "-XX:SharedArchiveFile=";
    private static final File NICE = new File("/usr/bin/nice");

    private final List<String> prefix;
    private final Redirect output;
    private final List<Path> leftovers = new ArrayList<>();
    private @Nullable Process child;
    private boolean closed;

    private Archiver(List<String> prefix, Redirect output) {
        this.prefix = prefix;
        this.output = output;
    }

    static Archiver inForeground() {
        return new Archiver(List.of(), Redirect.INHERIT);
    }

    /** Silent, and at a priority that gives way to the server and the browser. */
    static Archiver inBackground() {
        return new Archiver(NICE.canExecute() ? List.of(NICE.getPath(), "-n", "10") : List.of(), Redirect.DISCARD);
    }

    /** For a JVM with this one's flags and jars. */
    void archiveServer(Path archive) throws IOException, InterruptedException {
        Path scratch = removeLater(Files.createTempDirectory("hearth-training"));
        Path classes = scratch.resolve("classes");
        Path unfinished = beside(archive);
        String jar = System.getProperty("java.class.path");
        run(java("-XX:DumpLoadedClassList=" + classes, "-jar", jar, "train", scratch + "/project"));
        run(java(
                "-Xmx512m",
                "-Xshare:dump",
                "-XX:SharedClassListFile=" + classes,
                USE_ARCHIVE + unfinished,
                "-cp",
                jar));
        Files.move(unfinished, archive, ATOMIC_MOVE);
    }

    void archiveGraal(Path archive) throws IOException, InterruptedException {
        Path unfinished = beside(archive);
        run(GraalArchive.commandToMake(unfinished));
        Files.move(unfinished, archive, ATOMIC_MOVE);
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (child != null) {
            List<ProcessHandle> descendants = child.descendants().toList();
            child.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
            child.onExit().join();
        }
        leftovers.forEach(leftover -> delete(leftover.toFile()));
    }

    /** As far as it can. */
    static void delete(File file) {
        File[] inner = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
        if (inner != null) {
            Stream.of(inner).forEach(Archiver::delete);
        }
        // Windows keeps a read-only file, as an archive is.
        if (!file.delete() && file.setWritable(true)) {
            file.delete();
        }
    }

    private Path beside(Path archive) {
        return removeLater(Path.of(archive + "." + ProcessHandle.current().pid()));
    }

    private synchronized Path removeLater(Path path) {
        leftovers.add(path);
        return path;
    }

    private static List<String> java(String... arguments) {
        List<String> words = new ArrayList<>();
        words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        words.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        words.removeIf(flag -> flag.startsWith(USE_ARCHIVE) || flag.startsWith("-Dhearth.caller"));
        words.addAll(List.of(arguments));
        return words;
    }

    private void run(List<String> words) throws IOException, InterruptedException {
        int status = start(words).waitFor();
        if (status != 0) {
            throw new IOException("the JVM that makes the class-data archive ended with status " + status);
        }
    }

    private synchronized Process start(List<String> words) throws IOException, InterruptedException {
        if (closed) {
            throw new InterruptedException();
        }
        var builder = new ProcessBuilder(
                Stream.concat(prefix.stream(), words.stream()).toList());
        builder.environment().keySet().removeIf(name -> name.startsWith("HEARTH_"));
        child = builder.redirectErrorStream(true).redirectOutput(output).start();
        return child;
    }
}
