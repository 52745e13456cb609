package dev.hearth.transform.preact;

import dev.hearth.engines.Tools;
import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.List;

/** Makes one module of the Prefresh runtime that ships with Hearth, which imports the project's own Preact. */
public final class PrefreshRuntime {
    public static final ModuleId ID = new ModuleId(BuiltIns.PREFIX + "prefresh", "");

    private static final String VERSIONS =
            StepVersions.of("prefresh") + ", @prefresh/core 1.5.11, esbuild " + Esbuild.VERSION;
    private static final List<String> FLAGS = List.of("--bundle", "--format=esm", "--outdir=out", "--external:preact");

    private PrefreshRuntime() {}

    public static Future<Source> load(Esbuild esbuild, Job job) {
        Path folder = Tools.file("@prefresh/core");
        List<Esbuild.Entry> entry = List.of(
                new Esbuild.Entry("prefresh", folder.resolve("src/index.js").toString()));
        return job.cached(
                        "prefresh",
                        VERSIONS,
                        Source.of("", "js"),
                        Digest.ofParts(FLAGS),
                        () -> esbuild.build(folder, entry, FLAGS, BuildPlugin.NONE)
                                .map(built -> StepOutput.of(
                                        built.files().get(0).contents().text(), Bytes.EMPTY, Bytes.EMPTY)))
                .map(output -> Source.of(output.code(), "js"));
    }
}
