package dev.hearth.launcher.classdata;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.engines.script.GraalArchive;
import dev.hearth.protocol.files.FilePaths;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * The class-data archives of an installed Hearth. One fits only the JVM and the copy of the jars that made it, so none
 * is shipped: a dev server that finds itself without makes them in the user's cache folder, once it is idle.
 */
public final class UserArchives {
    /** Names the folder. The launchers of both packages set it, and a checkout's does not. */
    public static final String PROPERTY = "hearth.classData";

    private static final String OWNER_FILE = "made-for";
    private static final Duration LOOK = Duration.ofSeconds(3);
    private static final Duration IDLE_WORK = LOOK.dividedBy(20);

    private final Path folder;

    private UserArchives(Path folder) {
        this.folder = folder;
    }

    public static void makeWhenIdle(Path folder) {
        var thread = new Thread(new UserArchives(folder)::makeMissing, "class-data");
        thread.setDaemon(true);
        thread.start();
    }

    private void makeMissing() {
        try (Archiver archiver = Archiver.inBackground()) {
            awaitIdle();
            boolean hasOwn = runsFromArchive();
            boolean lacksGraals = GraalArchive.isWanted() && !(hasOwn && Files.exists(GraalArchive.file()));
            if (hasOwn && !lacksGraals) {
                return;
            }
            Runtime.getRuntime().addShutdownHook(new Thread(archiver::close, "stop-class-data"));
            claimFolder();
            if (!hasOwn) {
                archiver.archiveServer(folder.resolve("hearth.jsa"));
            }
            if (lacksGraals) {
                archiver.archiveGraal(GraalArchive.file());
            }
            removeOrphans();
        } catch (IOException | InterruptedException | IllegalStateException unwritableOrStopping) {
            // Without an archive Hearth only starts more slowly, and the next start tries again.
        }
    }

    private static void awaitIdle() throws InterruptedException {
        Duration before;
        do {
            before = processorTime();
            Thread.sleep(LOOK.toMillis());
        } while (processorTime().minus(before).compareTo(IDLE_WORK) > 0);
    }

    private static Duration processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }

    /** A JVM that is given an archive which does not fit, as after an update of either, shares no classes at all. */
    private static boolean runsFromArchive() {
        return System.getProperty("java.vm.info", "").contains("sharing")
                && ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                        .anyMatch(flag -> flag.startsWith(Archiver.USE_ARCHIVE));
    }

    private void claimFolder() throws IOException {
        List<String> owners = List.of(System.getProperty("java.class.path"), System.getProperty("java.home"));
        Files.write(Files.createDirectories(folder).resolve(OWNER_FILE), owners);
    }

    /** Those of a Hearth or a Java that has been removed since. */
    private void removeOrphans() throws IOException {
        for (File other : requireNonNullElse(FilePaths.folderOf(folder).toFile().listFiles(), new File[0])) {
            Path owners = other.toPath().resolve(OWNER_FILE);
            if (Files.exists(owners)
                    && Files.readAllLines(owners).stream().anyMatch(owner -> !new File(owner).exists())) {
                Archiver.delete(other);
            }
        }
    }
}
