package dev.hearth.transform.compilers;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.LocalPaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reuse;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** One run of a compiler, which gathers the other files that its output depends on. */
public final class Task {
    private final Job job;
    private final Map<Path, FileFact.Kind> reads = new HashMap<>();
    private boolean repeatable = true;
    private boolean isKeyedByRoot;

    public Task(Job job) {
        this.job = job;
    }

    public Job job() {
        return job;
    }

    /** The job is told at once, so that mending the file compiles a module that failed again. */
    public void read(Path path, FileFact.Kind kind) {
        if (kind == FileFact.Kind.LISTING) {
            job.dependOnListing(path);
        } else {
            job.dependOn(path);
        }
        reads.merge(path, kind, (earlier, later) -> later == FileFact.Kind.EXISTENCE ? earlier : later);
    }

    public Future<Resolution> resolve(String specifier, ModuleId importer, ResolveMessages.Kind kind) {
        return job.resolve(specifier, importer, kind).map(answer -> {
            for (Path lookup : answer.lookups()) {
                read(lookup, lookup.toString().endsWith(".json") ? FileFact.Kind.CONTENT : FileFact.Kind.EXISTENCE);
            }
            return answer.resolution();
        });
    }

    /** Takes over what a step inside this one depended on. */
    public void include(StepOutput inner) {
        inner.reads().forEach(this::read);
        repeatable &= inner.repeatable();
    }

    /** For an output that only the saved graph keeps, and that is checked behind the page. */
    public void markObserved() {
        repeatable = false;
        job.limitReuse(Reuse.WITH_REPLAY);
        job.restOn(null);
    }

    public void markUnrepeatable() {
        repeatable = false;
        job.limitReuse(Reuse.NEVER);
        job.restOn(null);
    }

    /** Where the input names the project's folder, so does the key, and no other checkout can find the output. */
    public void noteInput(String code) {
        isKeyedByRoot = LocalPaths.isDistinctive(job.settings().root()) && code.contains(root());
    }

    /** Any other output that names the project's folder would be wrong in any other checkout, so it is never stored. */
    public StepOutput output(String code, String sourceMap, String details) {
        boolean isSafe = isKeyedByRoot || (!code.contains(root()) && !details.contains(root()));
        return new StepOutput(code, Bytes.of(sourceMap), Bytes.of(details), reads, repeatable && isSafe);
    }

    private String root() {
        return FilePaths.slashed(job.settings().root()) + "/";
    }
}
