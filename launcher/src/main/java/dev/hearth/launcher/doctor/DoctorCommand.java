package dev.hearth.launcher.doctor;

import dev.hearth.launcher.ProjectOptions;
import dev.hearth.launcher.TeamOptions;
import dev.hearth.launcher.cache.Output;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hearth doctor}. */
@Command(
        name = "doctor",
        description = "Say what Hearth honours of a project's config, what the team shares, and if the hub answers.",
        sortOptions = false,
        exitCodeListHeading = "Exit status:%n",
        exitCodeList = {
            "0:All that was tried is honoured.",
            "1:The config, a plugin, a page or the build fails, or the hub does not answer.",
            "3:It runs, but something is not honoured."
        })
public final class DoctorCommand implements Callable<Integer> {
    @Mixin
    ProjectOptions project = new ProjectOptions();

    @Option(names = "--deep", description = "Also load every page's modules, and build into a temporary folder.")
    boolean deep;

    @Mixin
    TeamOptions team = new TeamOptions();

    @Mixin
    Output output = new Output();

    @Override
    public Integer call() throws IOException {
        Checkup checkup = Checkup.of(project, deep);
        var report = new Report(checkup, HubCheck.of(team.team(checkup.cache())));
        output.print(report.json(), report::text);
        return report.exitStatus();
    }
}
