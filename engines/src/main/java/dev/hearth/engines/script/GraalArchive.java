package dev.hearth.engines.script;

import dev.hearth.engines.Tools;
import java.nio.file.Path;
import java.util.List;

/** The class-data archive that shortens GraalJS's start. A checkout's build makes it, or else Hearth itself. */
public final class GraalArchive {
    private GraalArchive() {}

    public static Path file() {
        String usersFolder = System.getProperty("hearth.classData");
        return usersFolder == null ? Tools.own("graal/classes.jsa") : Path.of(usersFolder, "graal.jsa");
    }

    /** With Node at hand, GraalJS runs only on request. */
    public static boolean isWanted() {
        return EngineCommand.findNode(System.getenv()).isEmpty();
    }

    public static List<String> commandToMake(Path archive) {
        return EngineCommand.graalHost("-XX:ArchiveClassesAtExit=" + archive);
    }
}
