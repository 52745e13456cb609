package dev.hearth.transform.compilers;

import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.SecretFiles;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.transform.pipeline.Job;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds and reads the files that a preprocessor imports. */
public final class StylePartials {
    /** A preprocessor follows an import by itself, unless that is of plain CSS, which it leaves in its output. */
    private static final Pattern URL =
            Pattern.compile("(?:(@import\\s*+(?:\\([^)]*+\\)\\s*+)?)(?:url\\(\\s*+[\"']?|[\"'])"
                    + "|(?<![\\w-])(?:url|data-uri|image-(?:size|width|height))\\(\\s*+[\"']?)(?=([\\w.][^\"')\\n"
                    + "?#]*))");

    private StylePartials() {}

    /** For a compiler in an engine. */
    public static Future<JsonObject> answer(JsonObject question, Task task) {
        String specifier = question.getString("specifier");
        var kind = ResolveMessages.Kind.valueOf(question.getString("kind"));
        List<String> paths = question.getJsonArray("paths", new JsonArray()).stream()
                .map(Object::toString)
                .toList();
        List<Resolution.Missing> misses = new ArrayList<>();
        return find(specifier, Path.of(question.getString("importer")), kind, paths, task, misses::add)
                .map(found -> {
                    if (found.isEmpty() && !question.containsKey("optional")) {
                        Resolution.Missing missing = misses.stream()
                                .filter(Resolution.Missing::isOnlyLetterCase)
                                .findFirst()
                                .orElse(new Resolution.Missing(
                                        "cannot find \"" + specifier + "\"",
                                        "correct the path, or install the package."));
                        throw new DiagnosticException(task.job().name(), missing.problem(), missing.fix());
                    }
                    return found.map(file -> new JsonObject()
                                    .put("file", file.toString())
                                    .put("text", read(file, task)))
                            .orElseGet(JsonObject::new);
                });
    }

    /** Beside the importer, through an alias or in a package; and then in each load path. */
    public static Future<Optional<Path>> find(
            String specifier, Path importer, ResolveMessages.Kind kind, List<String> loadPaths, Task task) {
        return find(specifier, importer, kind, loadPaths, task, missing -> {});
    }

    /** Also tells why each place that it tried was wrong. */
    public static Future<Optional<Path>> find(
            String specifier,
            Path importer,
            ResolveMessages.Kind kind,
            List<String> loadPaths,
            Task task,
            Consumer<Resolution.Missing> misses) {
        List<String> candidates = new ArrayList<>(List.of(specifier));
        if (specifier.startsWith("~") || specifier.startsWith("pkg:")) {
            candidates.add(specifier.replaceFirst("^(~|pkg:)", ""));
        }
        if (!specifier.startsWith("/")) {
            loadPaths.forEach(
                    folder -> candidates.add(FilePaths.slashed(
                                    task.job().settings().root().resolve(folder).normalize()) + "/" + specifier));
        }
        Future<Optional<Path>> found = Future.succeededFuture(Optional.empty());
        for (String candidate : candidates) {
            found = found.compose(earlier -> earlier.isPresent()
                    ? Future.succeededFuture(earlier)
                    : task.resolve(candidate, ModuleId.of(importer), kind)
                            .map(resolution -> fileOf(resolution, misses)));
        }
        return found;
    }

    /** With its relative URLs made relative to the sheet that is being compiled. */
    public static String read(Path file, Task task) {
        Job job = task.job();
        if (SecretFiles.holdsSecrets(file)) {
            throw new DiagnosticException(
                    job.name(), "it imports " + job.nameOf(file) + ", a private file", "remove the import.");
        }
        task.read(file, FileFact.Kind.CONTENT);
        String text = job.readText(file).orElse("");
        Path from = FilePaths.folderOf(file);
        Path to = job.id().isFile()
                ? FilePaths.folderOf(job.id().file())
                : job.settings().root();
        if (from.equals(to) || !(text.contains("(") || text.contains(".css"))) {
            return text;
        }
        String prefix = "./" + UrlPaths.encode(FilePaths.relative(to, from)) + "/";
        return URL.matcher(text).replaceAll(url -> {
            String path = url.group(2).strip();
            boolean staysInOutput = url.group(1) == null
                    || (path.endsWith(".css") && !url.group(1).matches(".*(less|inline).*"));
            return Matcher.quoteReplacement(url.group() + (staysInOutput && isBeside(path, from, task) ? prefix : ""));
        });
    }

    /** A URL with no leading dot may also be an alias, a package or a call. */
    private static boolean isBeside(String url, Path folder, Task task) {
        if (url.startsWith(".") || !url.matches("[\\w./ @-]+")) {
            return url.startsWith(".");
        }
        Path file = folder.resolve(url).normalize();
        task.read(file, FileFact.Kind.EXISTENCE);
        return Files.exists(file);
    }

    private static Optional<Path> fileOf(Resolution resolution, Consumer<Resolution.Missing> misses) {
        if (resolution instanceof Resolution.Missing missing) {
            misses.accept(missing);
        }
        return resolution instanceof Resolution.Found found && found.id().isFile()
                ? Optional.of(found.id().file())
                : Optional.empty();
    }
}
