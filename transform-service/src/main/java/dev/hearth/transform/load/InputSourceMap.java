package dev.hearth.transform.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.SecretFiles;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.sourcemap.SourceMap;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The source map that a script brings with it, from the compiler that made it. */
public final class InputSourceMap {
    private static final Pattern COMMENT = Pattern.compile("//[#@] sourceMappingURL=(\\S++)\\s*+\\z");

    private String url = "";

    /** Takes the comment out, as esbuild would follow an inline map by itself, and lose the names of its sources. */
    public Source takeFrom(Source source) {
        int lastComment = source.code().lastIndexOf("sourceMappingURL=") - "//# ".length();
        Matcher comment = COMMENT.matcher(source.code())
                .region(Math.max(0, lastComment), source.code().length());
        if (!FileKinds.SCRIPTS.contains(source.language()) || !comment.lookingAt()) {
            return source;
        }
        url = comment.group(1);
        return source.withCode(source.code().substring(0, comment.start()), source.language());
    }

    /** Leads a module's map on to the first sources, named from the root. A missing or damaged map is passed over. */
    public SourceMap extend(SourceMap map, Job job) {
        if (url.isEmpty() || !job.id().isFile()) {
            return map;
        }
        try {
            boolean isInline = url.startsWith("data:");
            Path file = isInline
                    ? job.id().file()
                    : job.id().file().resolveSibling(UrlPaths.decode(url).orElse(url));
            return (isInline ? inlineText() : textOf(file, job))
                    .map(json -> withSources(json, file, job))
                    .filter(input -> !input.mappings().isEmpty())
                    .map(map::after)
                    .orElse(map);
        } catch (DecodeException | MalformedDataException | IllegalArgumentException | DiagnosticException damaged) {
            return map;
        }
    }

    private Optional<String> inlineText() {
        String data = url.substring(url.indexOf(',') + 1);
        return url.contains(";base64,")
                ? Optional.of(new String(Base64.getDecoder().decode(data), UTF_8))
                : UrlPaths.decode(data);
    }

    /** A source that the map does not hold is left to the debugger, whose request for it passes the file gate. */
    private static SourceMap withSources(String json, Path file, Job job) {
        SourceMap map = SourceMap.parse(json);
        String folder = Objects.toString(new JsonObject(json).getValue("sourceRoot"), "")
                .replaceFirst("(?<=[^/])$", "/");
        List<String> names = map.sources().stream()
                .map(name -> (folder + name).replaceFirst("^file://", ""))
                .map(name -> UrlPaths.isLocal(name)
                        ? job.nameOf(file.resolveSibling(name).normalize())
                        : name)
                .toList();
        return new SourceMap(names, map.contents(), map.names(), map.mappings());
    }

    private static Optional<String> textOf(Path file, Job job) {
        return file.toString().endsWith(".map") && !SecretFiles.holdsSecrets(file)
                ? job.readText(file.normalize())
                : Optional.empty();
    }
}
