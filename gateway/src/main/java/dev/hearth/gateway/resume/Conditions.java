package dev.hearth.gateway.resume;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.RecordCodec;
import dev.hearth.protocol.cache.SaveStamps;
import dev.hearth.protocol.files.PathStates;
import dev.hearth.protocol.settings.PageEnv;
import dev.hearth.protocol.settings.PageSettings;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** All that saved work was made from, other than the project's files and what plugins have read. */
final class Conditions {
    private Conditions() {}

    /** Empty if nothing is to be saved or taken. Values of {@code define} are left out, as a page gets them apart. */
    static Optional<Digest> ofGraph(Settings settings, Path cacheDir) {
        PluginSettings plugins = settings.plugins();
        if (settings.packages().force() || plugins.has(PluginSettings.Feature.OWN_DELIVERY)) {
            return Optional.empty();
        }
        PageSettings page = settings.page();
        var out = new ByteWriter()
                .text(settings.root().toString())
                .text(settings.mode())
                .text(settings.nodeEnv())
                .text(page.base())
                .text(String.valueOf(page.publicDir()))
                .text(plugins.configKey());
        new TreeMap<>(page.define())
                .forEach((name, value) -> out.text(name).text(name.contains("NODE_ENV") ? value : ""));
        for (Record part : List.of(settings.resolve(), settings.compile(), settings.packages())) {
            RecordCodec.write(out, part.getClass(), part);
        }
        plugins.hooks().forEach(hook -> RecordCodec.write(out, PluginSettings.Hook.class, hook));
        out.flag(settings.server().hotUpdates()).list(settings.server().deniedFiles(), out::text);
        Path configuredCache = requireNonNullElse(settings.cache().folder(), cacheDir);
        SaveStamps.write(out, Conditions.class, cacheDir, configuredCache);
        return Optional.of(Digest.of(out.toByteArray()));
    }

    /** The same for a page that goes to the team: nothing of this machine, and what tells projects apart. */
    static Optional<Digest> ofTeamPage(Settings settings) {
        PluginSettings plugins = settings.plugins();
        boolean areKnown = plugins.hooks().stream()
                .noneMatch(hook -> hook.caching() == PluginSettings.Caching.OBSERVED
                        || hook.caching() == PluginSettings.Caching.NEVER);
        if (!areKnown
                || settings.packages().hooks() != null
                || settings.packages().force()) {
            return Optional.empty();
        }
        String root = settings.root().toString();
        var out = new ByteWriter(text -> text.replace(root, ""))
                .text(settings.mode())
                .text(String.join(" ", PageEnv.nodeEnvFlags(settings)))
                .text(settings.page().base())
                .text(String.valueOf(settings.page().publicDir()))
                .text(plugins.configKey())
                .flag(settings.server().hotUpdates());
        for (Record part : List.of(settings.resolve(), settings.compile(), settings.packages())) {
            RecordCodec.write(out, part.getClass(), part);
        }
        plugins.hooks().forEach(hook -> out.text(hook.plugin()).text(String.valueOf(hook.cacheKey())));
        for (String name : List.of("package.json", "index.html")) {
            out.text(PathStates.FOR_PAGE.contentOf(settings.root().resolve(name)));
        }
        return Optional.of(Digest.of(out.toByteArray()));
    }

    /** Packs are linked, so they depend on more than the graph of the save that they belong to. */
    static Digest ofPage(String saveId, Settings settings, String clientUrl) {
        var out = new ByteWriter().text(saveId).text(clientUrl);
        RecordCodec.write(out, PageSettings.class, settings.page());
        return Digest.of(out.toByteArray());
    }
}
