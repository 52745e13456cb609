package dev.hearth.launcher.create;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hearth create}. */
@Command(name = "create", description = "Start a project. It asks for what is left out.", sortOptions = false)
public final class CreateCommand implements Callable<Integer> {
    @Parameters(arity = "0..1", paramLabel = "DIR", description = "The new project's folder.")
    @Nullable
    Path folder;

    @Option(
            names = {"-t", "--template"},
            paramLabel = "NAME",
            description = "vanilla, react, vue, preact, svelte, or the folder of a template of your own.")
    @Nullable
    String template;

    @Option(
            names = "--hearth",
            paramLabel = "SOURCE",
            description = "Where the project gets Hearth: a tarball, a folder or a URL (default: as this one was got).")
    @Nullable
    String source;

    @Override
    public Integer call() {
        Questions questions = Questions.onConsole();
        Path target = folder != null ? folder : questions.folder();
        try {
            Template chosen = template != null ? Template.named(template) : questions.template();
            var project = new NewProject(target.toAbsolutePath().normalize(), chosen);
            project.write(source == null ? null : HearthSource.given(source));
            Terminal.standard().info(nextSteps(target, chosen));
        } catch (IOException e) {
            throw new DiagnosticException(
                    target.toString(), "cannot make the project (" + e + ")", "check the paths and permissions.");
        }
        return 0;
    }

    private static String nextSteps(Path target, Template template) {
        String name = target.normalize().toString();
        String quoted = name.matches("[\\w./\\\\:@-]*") ? name : "\"" + name + "\"";
        String enter = name.isEmpty() ? "" : "  cd " + quoted + "\n";
        return "\nMade " + (name.isEmpty() ? "a project here" : name) + " from the template " + template.name()
                + ". Next:\n\n" + enter + "  npm install\n  npm run dev\n";
    }
}
