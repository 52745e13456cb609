package dev.hearth.launcher.classdata;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Makes the class-data archive at once, for a checkout's build and for the Docker image. */
@Command(name = "archive", hidden = true)
public final class ArchiveCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE")
    Path file = Path.of("");

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Archiver archiver = Archiver.inForeground()) {
            archiver.archiveServer(file);
        }
        return 0;
    }
}
