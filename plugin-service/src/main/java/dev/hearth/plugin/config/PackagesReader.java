package dev.hearth.plugin.config;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.settings.PackageSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads {@code optimizeDeps}, and decides which view of CommonJS the project expects. */
final class PackagesReader {
    private static final int FIRST_VITE_WITH_NODE_INTEROP = 8;

    private final Path root;
    private final Set<Path> sources;

    PackagesReader(Path root, Set<Path> sources) {
        this.root = root;
        this.sources = sources;
    }

    PackageSettings read(Options config, boolean force) {
        Options options = config.child("optimizeDeps");
        options.accept("holdUntilCrawlEnd", "needsInterop");
        List<String> include = options.texts("include", List.of());
        return new PackageSettings(
                include,
                options.texts("exclude", List.of()),
                options.texts("entries", List.of()),
                options.flag("force", false) || force,
                include.stream()
                        .flatMap(entry -> linkedFolder(entry).stream())
                        .distinct()
                        .toList(),
                !config.child("legacy").flag("inconsistentCjsInterop", viteVersion() < FIRST_VITE_WITH_NODE_INTEROP),
                flags(options),
                options.has("hooks") ? hooks(options.child("hooks")) : null);
    }

    /** The script host has made these of the plugins for pre-bundling. */
    private PackageSettings.Hooks hooks(Options hooks) {
        List<String> parts = new ArrayList<>(List.of(hooks.text("code").orElse("")));
        // A hook may use any value of the config.
        sources.stream()
                .filter(file -> FileKinds.SCRIPTS.contains(FilePaths.extension(file.toString())))
                .forEach(file -> TextFiles.readBytes(file, file.toString())
                        .map(TextFiles::decodeLoosely)
                        .ifPresent(parts::add));
        return new PackageSettings.Hooks(
                hooks.function("resolve").orElseThrow(),
                hooks.function("load").orElseThrow(),
                Digest.ofParts(parts).hex());
    }

    private static List<String> flags(Options options) {
        List<String> flags = new ArrayList<>();
        Options esbuild = options.child("esbuildOptions");
        Options rolldown = options.child("rolldownOptions");
        esbuild.accept("target");
        for (Options define :
                List.of(esbuild.child("define"), rolldown.child("transform").child("define"))) {
            define.asTexts().forEach((name, value) -> flags.add("--define:" + name + "=" + value));
        }
        for (Options loaders : List.of(esbuild.child("loader"), rolldown.child("moduleTypes"))) {
            loaders.asTexts().forEach((extension, loader) -> flags.add("--loader:" + extension + "=" + loader));
        }
        esbuild.texts("inject", List.of()).forEach(file -> flags.add("--inject:" + file));
        for (String part : List.of("banner", "footer")) {
            esbuild.child(part).text("js").ifPresent(code -> flags.add("--" + part + ":js=" + code));
        }
        if (esbuild.flag("keepNames", false)) {
            flags.add("--keep-names");
        }
        return List.copyOf(flags);
    }

    /** An entry such as {@code a > b/part} names the package b as a finds it. */
    private Optional<String> linkedFolder(String entry) {
        Optional<Path> folder = Optional.of(root);
        for (String step : entry.split(">", -1)) {
            String name = step.strip().replaceFirst("^((?:@[^/]*/)?[^/]*).*", "$1");
            folder = folder.flatMap(from -> installed(name, from));
        }
        return folder.filter(found -> !root.startsWith(found))
                .map(found -> FilePaths.slashed(found) + "/")
                .filter(path -> !path.contains("/node_modules/"));
    }

    /** It is 0 for a project without Vite. */
    private int viteVersion() {
        return installed("vite", root)
                .map(folder -> JsonConfig.read(folder.resolve("package.json"), "vite/package.json"))
                .map(manifest -> String.valueOf(manifest.getValue("version")).replaceFirst("\\..*", ""))
                .filter(major -> major.matches("\\d{1,4}"))
                .map(Integer::parseInt)
                .orElse(0);
    }

    private static Optional<Path> installed(String name, Path from) {
        for (Path above = from; above != null && name.matches("[@\\w][\\w./-]*"); above = above.getParent()) {
            Path folder = above.resolve("node_modules").resolve(name);
            if (folder.resolve("package.json").toFile().isFile()) {
                try {
                    return Optional.of(folder.toRealPath());
                } catch (IOException justRemoved) {
                    return Optional.empty();
                }
            }
        }
        return Optional.empty();
    }
}
