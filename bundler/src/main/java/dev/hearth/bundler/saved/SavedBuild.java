package dev.hearth.bundler.saved;

import static java.util.stream.Collectors.joining;

import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.RecordCodec;
import dev.hearth.protocol.cache.SaveStamps;
import dev.hearth.protocol.files.SealedFile;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.settings.WatchSettings;
import dev.hearth.protocol.watch.WatchMessages;
import io.vertx.core.Future;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The result of the last build, which the next one takes whole if nothing that it was made from has changed: Hearth
 * itself, the settings, and every path that was looked at, missing ones included.
 *
 * <p>Only Hearth's own steps can vouch for that. So a build that runs a plugin's hook, a function of the config or a
 * compiler whose work is only observed is never saved.
 */
public final class SavedBuild {
    /** The folder's name in the local cache. */
    public static final String FOLDER = "build";

    private static final int FORMAT = 1;

    private final Services services;
    private final @Nullable Path file;
    private final String conditions;
    private final Set<String> earlierWarnings;
    private final long startedAtMillis = System.currentTimeMillis();

    private record Stored(Bytes snapshot, List<String> warnings, BuildResult result) {}

    /** With no cache folder, nothing is taken or saved. */
    public SavedBuild(Services services, @Nullable Path cacheFolder) {
        this.services = services;
        this.earlierWarnings = services.terminal().warnings();
        // The targets of a legacy build come from browserslist, which reads files and the date in an engine.
        if (cacheFolder == null
                || !services.settings().plugins().generation().isEmpty()
                || services.options().legacy() != null) {
            this.file = null;
            this.conditions = "";
            return;
        }
        String outputs = services.options().outputs().stream()
                .map(output -> output.folder().toString())
                .collect(joining("\n"));
        this.file = cacheFolder
                .resolve(FOLDER)
                .resolve(Digest.ofParts(outputs, services.settings().mode()).brief());
        this.conditions = conditionsOf(services.settings(), cacheFolder);
    }

    /** The saved result, if it is what a build would make now. Its warnings are given again. */
    public Optional<BuildResult> take() {
        if (file == null || services.settings().packages().force()) {
            return Optional.empty();
        }
        Optional<Stored> stored = SealedFile.read(file, FORMAT, this::decode)
                .flatMap(found -> found)
                .filter(found -> services.bus()
                        .request(WatchMessages.STILL_HOLDS, new WatchMessages.Snapshot(found.snapshot()))
                        .await()
                        .holds());
        stored.ifPresent(found -> found.warnings().forEach(services.terminal()::warnOnce));
        return stored.map(Stored::result);
    }

    /** Has the watcher stamp what has been read so far, which it can do while esbuild bundles. */
    public Future<?> stampReads() {
        if (!isWanted()) {
            return Future.succeededFuture();
        }
        return services.bus()
                .request(
                        WatchMessages.WATCH,
                        new WatchMessages.Watch(services.reads(), startedAtMillis, WatchSettings.DEFAULTS));
    }

    /** Saves nothing if a file changed while the build ran. */
    public void save(BuildResult result) {
        if (file == null || !isWanted()) {
            return;
        }
        Bytes snapshot = stampReads()
                .compose(stamped -> services.bus().request(WatchMessages.UNCHANGED_SNAPSHOT, Nothing.NOTHING))
                .map(WatchMessages.Snapshot::stamps)
                .otherwise(Bytes.EMPTY)
                .await();
        if (snapshot.isEmpty()) {
            return;
        }
        Set<String> warnings = new TreeSet<>(services.terminal().warnings());
        warnings.removeAll(earlierWarnings);
        var out = new ByteWriter().text(conditions).bytes(snapshot.array());
        result.writeTo(out.list(warnings, out::text));
        try {
            SealedFile.write(file, FORMAT, out);
        } catch (IOException e) {
            // The cache says so itself when it cannot write there, and the next build only takes longer.
        }
    }

    private boolean isWanted() {
        return file != null && services.isRepeatable();
    }

    private Optional<Stored> decode(ByteReader in) {
        return in.text().equals(conditions)
                ? Optional.of(new Stored(Bytes.wrap(in.bytes()), in.list(in::text), BuildResult.readFrom(in)))
                : Optional.empty();
    }

    private static String conditionsOf(Settings settings, Path cacheFolder) {
        var out = new ByteWriter();
        // A config that was run has read other files than one from the cache, and only its outcome matters.
        RecordCodec.write(out, Settings.class, settings.withSources(List.of()));
        SaveStamps.write(out, SavedBuild.class, cacheFolder);
        return Digest.of(out.toByteArray()).hex();
    }
}
