package dev.hearth.plugin.config;

import dev.hearth.protocol.settings.BuildOptions.Additions;
import dev.hearth.protocol.settings.BuildOptions.FileNames;
import dev.hearth.protocol.settings.BuildOptions.Format;
import dev.hearth.protocol.settings.BuildOptions.ManualChunks;
import dev.hearth.protocol.settings.BuildOptions.Output;
import io.vertx.core.json.JsonArray;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads Rollup's {@code output}, and a library's {@code formats}, as one list of outputs. */
final class OutputsReader {
    private static final Map<String, Format> FORMATS = Map.of(
            "es",
            Format.ES,
            "esm",
            Format.ES,
            "module",
            Format.ES,
            "cjs",
            Format.CJS,
            "commonjs",
            Format.CJS,
            "umd",
            Format.UMD,
            "iife",
            Format.IIFE);

    private final Options build;
    private final Options rollup;
    private final @Nullable Options lib;
    private final Path root;

    OutputsReader(Options build, Options rollup, @Nullable Options lib, Path root) {
        this.build = build;
        this.rollup = rollup;
        this.lib = lib;
        this.root = root;
    }

    List<Output> read(int inputCount) {
        if (rollup.any("output") instanceof JsonArray list && !list.isEmpty()) {
            return rollup.items("output").stream()
                    .map(output -> output(output, formatOf(output), inputCount))
                    .toList();
        }
        Options output = rollup.child("output");
        if (lib == null) {
            return List.of(output(output, formatOf(output), inputCount));
        }
        List<Output> outputs = new ArrayList<>();
        for (String format : lib.texts("formats", List.of("es", inputCount > 1 ? "cjs" : "umd"))) {
            outputs.add(output(output, format(lib, "formats", format), inputCount));
        }
        return List.copyOf(outputs);
    }

    private static Format formatOf(Options output) {
        return format(output, "format", output.text("format").orElse("es"));
    }

    private static Format format(Options options, String option, String written) {
        Format format = FORMATS.get(written);
        if (format == null) {
            throw options.wrong(option, "es, cjs, umd or iife");
        }
        return format;
    }

    private Output output(Options output, Format format, int inputCount) {
        boolean isOneFile = format == Format.UMD || format == Format.IIFE;
        Optional<String> libraryName = lib == null ? Optional.empty() : lib.text("name");
        String name = output.text("name").or(() -> libraryName).orElse("");
        if (lib != null && isOneFile && name.isEmpty()) {
            throw lib.wrong("name", "the library's global name, which the umd and iife formats need");
        }
        if (lib != null && isOneFile && inputCount > 1) {
            throw lib.wrong("formats", "es or cjs, as the library has several entries");
        }
        boolean isInlined = output.flag("inlineDynamicImports", false) || output.is("codeSplitting", false);
        String outDir = build.text("outDir").orElse("dist");
        return new Output(
                root.resolve(output.text("dir").orElse(outDir)).normalize(),
                format,
                !isOneFile && !isInlined,
                fileNames(output),
                new Additions(
                        output.computed("banner", ""),
                        output.computed("intro", ""),
                        output.computed("outro", ""),
                        output.computed("footer", "")),
                name,
                table(output, "globals"),
                table(output, "paths"),
                output.oneOf("exports", "auto", "named", "default", "none").equals("named"),
                manualChunks(output));
    }

    private FileNames fileNames(Options output) {
        String folder = build.text("assetsDir").orElse("assets").replaceAll("^\\.?/+|/+$|^\\.$", "");
        String hashed = (folder.isEmpty() ? "" : folder + "/") + "[name]-[hash]";
        return new FileNames(
                output.computed("entryFileNames", lib == null ? hashed + ".js" : ""),
                output.computed("chunkFileNames", lib == null ? hashed + ".js" : ""),
                output.computed("assetFileNames", lib == null ? hashed + "[extname]" : "[name][extname]"));
    }

    /** A function in its place is left unread, and so is warned of. */
    private static Map<String, String> table(Options output, String name) {
        return output.isFunction(name) ? Map.of() : output.child(name).asTexts();
    }

    private static ManualChunks manualChunks(Options output) {
        if (output.isFunction("manualChunks")) {
            return new ManualChunks(Map.of(), output.function("manualChunks").orElseThrow());
        }
        Options named = output.child("manualChunks");
        Map<String, List<String>> specifiers = new LinkedHashMap<>();
        named.names().forEach(name -> specifiers.put(name, named.texts(name, List.of())));
        return new ManualChunks(specifiers, null);
    }
}
