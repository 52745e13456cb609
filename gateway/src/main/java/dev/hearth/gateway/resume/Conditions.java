package dev.hearth.gateway.resume;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.RecordCodec;
import dev.hearth.protocol.cache.CacheMessages;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.settings.Settings;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** All that packs are made from, other than the project's files. */
final class Conditions {
    private Conditions() {}

    /** Empty where that cannot be known: a plugin may do anything, and so runs at every start. */
    static Optional<Digest> of(Settings settings, String clientUrl, Path cacheDir) {
        if (!settings.plugins().generation().isEmpty() || settings.packages().force()) {
            return Optional.empty();
        }
        var out = new ByteWriter()
                .text(settings.root().toString())
                .text(settings.nodeEnv())
                .text(clientUrl);
        for (Record part : List.of(settings.page(), settings.resolve(), settings.compile(), settings.packages())) {
            RecordCodec.write(out, part.getClass(), part);
        }
        out.flag(settings.server().hotUpdates()).list(settings.server().deniedFiles(), out::text);
        // A compiler may read any variable.
        new TreeMap<>(System.getenv()).forEach((name, value) -> out.text(name).text(value));
        Path configuredCache = requireNonNullElse(settings.cache().folder(), cacheDir);
        for (File file : List.of(ownCode(), purgeMarkIn(cacheDir), purgeMarkIn(configuredCache))) {
            out.text(file.getPath()).number(file.lastModified()).number(file.length());
        }
        return Optional.of(Digest.of(out.toByteArray()));
    }

    private static File purgeMarkIn(Path cacheDir) {
        return cacheDir.resolve(CacheMessages.PURGE_MARK).toFile();
    }

    private static File ownCode() {
        String path = Conditions.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath();
        return new File(UrlPaths.decode(path).orElse(path));
    }
}
