package dev.hearth.launcher;

import dev.hearth.launcher.build.BuildCommand;
import dev.hearth.launcher.cache.CacheCommand;
import dev.hearth.launcher.classdata.ArchiveCommand;
import dev.hearth.launcher.classdata.UserArchives;
import dev.hearth.launcher.create.CreateCommand;
import dev.hearth.launcher.doctor.DoctorCommand;
import dev.hearth.launcher.hub.HubCommand;
import dev.hearth.launcher.hub.ServiceCommand;
import dev.hearth.launcher.hub.TokenCommand;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Terminal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command line. With no command, it is {@code dev}. */
@Command(
        name = "hearth",
        description = "A development server for web projects, with a transform cache that a team shares.",
        version = "hearth " + Main.VERSION,
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT)
public final class Main {
    public static final String VERSION = "0.1.0";
    private static final int USAGE_ERROR = 2;
    private static final Set<String> RUN_SERVICES = Set.of("dev", "build", "preview", "attached");
    private static final Set<String> ABOUT_HEARTH = Set.of("-h", "--help", "-V", "--version");

    private Main() {}

    public static void main(String[] arguments) {
        serveInstallation(withCommand(arguments)[0]);
        System.exit(commandLine(arguments).execute(withCommand(arguments)));
    }

    /** What the launchers of the packages ask for, and that of a checkout does not. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows an exit.
    private static void serveInstallation(String command) {
        String classData = System.getProperty(UserArchives.PROPERTY);
        if (classData != null && (command.equals("dev") || command.equals("attached"))) {
            UserArchives.makeWhenIdle(Path.of(classData));
        }
        Long caller = Long.getLong("hearth.callerPid");
        if (caller != null) {
            // A Node process that waits for this one can pass on every signal but SIGKILL.
            ProcessHandle.of(caller).ifPresent(node -> node.onExit().thenRun(() -> System.exit(1)));
        }
    }

    /** Only the command that was named is read, as reading each one's options takes time. */
    private static CommandLine commandLine(String[] arguments) {
        String named = withCommand(arguments)[0];
        // Vert.x starts while the options are read, unless they only ask for help.
        boolean isSure = RUN_SERVICES.contains(named) && Stream.of(arguments).noneMatch(ABOUT_HEARTH::contains);
        Map<String, Supplier<Object>> commands = commands(isSure ? Platform.startingLocal()::join : Platform::local);
        if (commands.containsKey(named)) {
            commands.keySet().retainAll(Set.of(named));
        }
        var commandLine = new CommandLine(new Main());
        commands.forEach((name, command) -> commandLine.addSubcommand(name, command.get()));
        return commandLine
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((mistake, unused) -> {
                    String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
                    System.err.println("hearth: " + mistake.getMessage() + ". See \"" + command + " --help\".");
                    return USAGE_ERROR;
                })
                .setExecutionExceptionHandler((failure, unused, parsed) -> {
                    System.err.println("hearth: " + oneLine(Diagnostic.from(named, failure)));
                    return 1;
                });
    }

    private static Map<String, Supplier<Object>> commands(Supplier<Platform> platform) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("dev", () -> new DevCommand(platform));
        commands.put("build", () -> new BuildCommand(platform, Terminal.standard()));
        commands.put("preview", () -> new PreviewCommand(platform));
        commands.put("create", CreateCommand::new);
        commands.put("doctor", DoctorCommand::new);
        commands.put("hub", HubCommand::new);
        commands.put("cache", CacheCommand::new);
        commands.put("token", TokenCommand::new);
        commands.put("service", ServiceCommand::new);
        commands.put("train", TrainCommand::new);
        commands.put("archive", ArchiveCommand::new);
        commands.put("attached", () -> new AttachedCommand(platform));
        return commands;
    }

    private static String[] withCommand(String[] arguments) {
        boolean namesNone =
                arguments.length == 0 || (arguments[0].startsWith("-") && !ABOUT_HEARTH.contains(arguments[0]));
        return namesNone ? Stream.concat(Stream.of("dev"), Stream.of(arguments)).toArray(String[]::new) : arguments;
    }

    private static String oneLine(Diagnostic fault) {
        return fault.frame().isEmpty()
                ? fault.place() + ": " + fault.problem() + ". Fix: " + fault.fix()
                : fault.render();
    }
}
