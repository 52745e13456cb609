package dev.hearth.engines.script;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.hearth.engines.Tools;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The command line of an engine.
 *
 * @param needsGuard whether a busy script would keep the process from seeing that the server has died
 */
record EngineCommand(String name, List<String> words, boolean needsGuard) {
    static final File SHELL = new File("/bin/sh");

    /** Moves the protocol to descriptors 3 and 4, where no output of a plugin or of its children can reach it. */
    private static final String REDIRECT = "exec \"$@\" own-descriptors 3>&1 1>&2 4<&0 0</dev/null";

    static Optional<Path> findNode(Map<String, String> environment) {
        String path = environment.getOrDefault("PATH", environment.getOrDefault("Path", ""));
        for (String folder : path.split(File.pathSeparator, -1)) {
            var program = new File(folder, File.separatorChar == '/' ? "node" : "node.exe");
            if (program.isAbsolute() && program.isFile() && program.canExecute()) {
                return Optional.of(program.toPath());
            }
        }
        return Optional.empty();
    }

    static EngineCommand node(Path program) {
        List<String> words =
                new ArrayList<>(SHELL.exists() ? List.of(SHELL.getPath(), "-c", REDIRECT, "sh") : List.of());
        // Compilers make much short-lived garbage, which a larger young generation collects less often.
        words.addAll(List.of(program.toString(), "--min-semi-space-size=16", "--stack-trace-limit=30"));
        // The script loader-internals.js says why.
        words.add("--expose-internals");
        words.add(Tools.script("node/main.js").toString());
        return new EngineCommand("Node", words, SHELL.exists());
    }

    static EngineCommand graal() {
        Path archive = GraalArchive.file();
        // Naming one that is missing would switch the JDK's own off.
        List<String> words = new ArrayList<>(
                graalHost(archive.toFile().exists() ? "-XX:SharedArchiveFile=" + archive : "-Xshare:auto"));
        words.add(Tools.script("graal/boot.js").toString());
        return new EngineCommand("GraalJS", words, false);
    }

    private static boolean userChoseCollector() {
        return Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
                .map(name -> System.getenv().getOrDefault(name, ""))
                .anyMatch(flags -> flags.matches("(?s).*-XX:\\+Use(G1|Z|Parallel|Shenandoah)GC.*"));
    }

    static List<String> graalHost(String classDataFlag) {
        File folder = Tools.own("graal").toFile();
        File[] jars = requireNonNullElse(folder.listFiles((parent, name) -> name.endsWith(".jar")), new File[0]);
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                classDataFlag,
                "-Xlog:disable",
                // The child inherits the user's flags, and the JVM refuses two collectors.
                userChoseCollector() ? "-XX:-UseSerialGC" : "-XX:+UseSerialGC",
                "-Dsun.misc.unsafe.memory.access=allow",
                "-XX:-UsePerfData",
                // The optimising compiler is worth its time only where it has a core to itself.
                "-XX:TieredStopAtLevel=" + (Runtime.getRuntime().availableProcessors() > 2 ? 4 : 1),
                "-XX:+DisplayVMOutputToStderr",
                // It would unpack a native library, which no script here needs, and warn if the home is read-only.
                "-Dpolyglotimpl.AttachLibraryFailureAction=ignore",
                Runtime.version().feature() >= 22 ? "--enable-native-access=ALL-UNNAMED" : "-Xshare:auto",
                "-cp",
                Arrays.stream(jars).map(File::getPath).sorted().collect(joining(File.pathSeparator)),
                "dev.hearth.graal.GraalHost");
    }
}
