package dev.hearth.transform.packages;

import dev.hearth.engines.esbuild.BuildPlugin;
import dev.hearth.engines.esbuild.EsbuildException;
import dev.hearth.engines.esbuild.EsbuildMessage;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The slow way to a bundle, in which esbuild finds and reads no file itself. It knows only UTF-8, and stops at any
 * {@code package.json} that is empty or in UTF-16 above a file that it looks for, the project's own included.
 */
record DecodedPackages(PackageImports imports, Job job) implements BuildPlugin {
    /** In UTF-16, source text has a zero byte on every line. */
    static boolean wouldMend(Throwable failure) {
        return failure instanceof EsbuildException refusal
                && (refusal.first().lineText().indexOf('\0') >= 0 || isEmptyManifest(refusal.first()));
    }

    private static boolean isEmptyManifest(EsbuildMessage fault) {
        return fault.toDiagnostic().place().file().endsWith("package.json")
                && fault.lineText().isBlank();
    }

    @Override
    public Optional<String> resolveFilter() {
        return Optional.of(".");
    }

    @Override
    public Optional<String> loadFilter() {
        return Optional.of(".");
    }

    @Override
    public Future<Optional<Target>> resolve(Import request) {
        return request.kind().equals("entry-point")
                ? Future.succeededFuture(Optional.of(Target.file(
                        job.settings().root().resolve(request.specifier()).normalize())))
                : imports.targetOf(request).map(Optional::of);
    }

    @Override
    public Future<Optional<Contents>> load(Load request) {
        if (!request.namespace().equals(FILE_NAMESPACE)) {
            return imports.load(request);
        }
        return Future.succeededFuture(Path.of(request.path()))
                .map(file -> TextFiles.read(file, job.nameOf(file))
                        .map(text -> new Contents(Bytes.of(text), "default", FilePaths.folderOf(file))));
    }
}
