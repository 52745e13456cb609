package dev.hearth.transform.sass;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.transform.compilers.StylePartials;
import dev.hearth.transform.compilers.Task;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One sheet's conversation with Dart Sass. The field numbers are those of {@code embedded_sass.proto}. */
final class Compilation {
    private static final int COMPILE_REQUEST = 2;
    private static final int CANONICALIZE_RESPONSE = 3;
    private static final int IMPORT_RESPONSE = 4;
    private static final int COMPILE_RESPONSE = 2;
    private static final int LOG_EVENT = 3;
    private static final int CANONICALIZE_REQUEST = 4;
    private static final int IMPORT_REQUEST = 5;
    private static final List<String> SYNTAXES = List.of("scss", "sass", "css");

    private final Source input;
    private final JsonObject options;
    private final Job job;
    private final Task task;
    private final Terminal terminal;
    private final Path file;
    private final Promise<StepOutput> result = Promise.promise();
    private Resolution.@Nullable Missing wrongCase;

    Compilation(Source input, JsonObject options, Job job, Terminal terminal) {
        this.input = input;
        this.options = options;
        this.job = job;
        this.task = new Task(job);
        this.terminal = terminal;
        this.file = job.id().isFile() ? job.id().file() : job.settings().root().resolve("virtual.scss");
    }

    Future<StepOutput> result() {
        return result.future();
    }

    void fail(String problem, String fix) {
        result.tryFail(new DiagnosticException(job.name(), problem, fix));
    }

    /** Every import comes back to Hearth, which knows aliases and packages and notes what is read. */
    Proto.Writer request() {
        var importer = new Proto.Writer().number(2, 1);
        var text = new Proto.Writer()
                .text(1, input.code())
                .text(2, urlOf(file))
                .number(3, SYNTAXES.indexOf(input.language()))
                .message(4, importer);
        var request = new Proto.Writer().message(2, text).message(6, importer);
        int withMap = options.getBoolean("devSourcemap") ? 1 : 0;
        request.number(5, withMap).number(12, withMap);
        texts("silenceDeprecations").forEach(name -> request.text(16, name));
        return new Proto.Writer().message(COMPILE_REQUEST, request);
    }

    void receive(Proto message, Consumer<Proto.Writer> reply) {
        if (message.has(CANONICALIZE_REQUEST)) {
            Proto request = message.message(CANONICALIZE_REQUEST);
            answer(
                    request,
                    CANONICALIZE_RESPONSE,
                    reply,
                    response -> find(request.text(4), request.text(6))
                            .onSuccess(found -> found.ifPresent(path -> response.text(2, urlOf(path)))));
        } else if (message.has(IMPORT_REQUEST)) {
            Proto request = message.message(IMPORT_REQUEST);
            answer(request, IMPORT_RESPONSE, reply, response -> {
                Path partial = pathOf(request.text(4));
                int syntax = Math.max(0, SYNTAXES.indexOf(FilePaths.extension(partial.toString())));
                return Future.succeededFuture(response.message(
                        2,
                        new Proto.Writer()
                                .text(1, StylePartials.read(partial, task))
                                .number(2, syntax)
                                .text(3, urlOf(partial))));
            });
        } else if (message.has(LOG_EVENT)) {
            log(message.message(LOG_EVENT));
        } else if (message.has(COMPILE_RESPONSE)) {
            finish(message.message(COMPILE_RESPONSE));
        }
    }

    private void answer(
            Proto request, int field, Consumer<Proto.Writer> reply, Function<Proto.Writer, Future<?>> fill) {
        var response = new Proto.Writer().number(1, request.number(1));
        Future.succeededFuture(response)
                .compose(empty -> fill.apply(empty).mapEmpty())
                .onComplete(done -> {
                    if (done.failed()) {
                        response.text(
                                3, Diagnostic.from(job.name(), done.cause()).problem());
                    }
                    reply.accept(new Proto.Writer().message(field, response));
                });
    }

    /** Sass asks first for the URL beside the importer, as a {@code file:} URL, and then for it as it was written. */
    private Future<Optional<Path>> find(String url, String importer) {
        String specifier = url.startsWith("file:")
                ? FilePaths.slashed(pathOf(url))
                : UrlPaths.decode(url).orElse(url);
        List<String> loadPaths =
                Stream.concat(texts("loadPaths"), texts("includePaths")).toList();
        return StylePartials.find(
                specifier,
                importer.startsWith("file:") ? pathOf(importer) : file,
                ResolveMessages.Kind.SASS,
                loadPaths,
                task,
                missing -> wrongCase = missing.isOnlyLetterCase() ? missing : wrongCase);
    }

    /** A deprecation is told once, and not at all for a package, which the user cannot mend. */
    private void log(Proto event) {
        Place place = placeOf(event.message(4));
        boolean isDeprecation = event.has(7);
        if (!isDeprecation) {
            terminal.warnOnce((place.line() > 0 ? place : job.name()) + ": " + event.text(3));
        } else if (!place.file().contains("node_modules/")) {
            terminal.warnOnce("Sass: " + event.text(3).lines().findFirst().orElse("") + " (silenceDeprecations: "
                    + event.text(7) + ")");
        }
    }

    private void finish(Proto response) {
        if (response.has(2)) {
            result.tryComplete(task.output(
                    response.message(2).text(1) + mapComment(response.message(2).text(2)), "", ""));
            return;
        }
        Proto failure = response.message(3);
        Proto span = failure.message(2);
        Place place = placeOf(span);
        int length = span.text(1).length();
        Resolution.Missing cause = failure.text(1).startsWith("Can't find stylesheet") ? wrongCase : null;
        String problem = cause == null ? failure.text(1) : cause.problem();
        String fix = cause == null ? "correct it and save the file." : cause.fix();
        result.tryFail(
                place.file().equals(job.name())
                        ? job.faultAt(input, place.line(), place.column(), length, problem, fix)
                        : new DiagnosticException(Diagnostic.at(
                                place, job.readText(pathOf(span.text(4))).orElse(""), length, problem, fix)));
    }

    /** With the files named from the root, as their URLs are. */
    private String mapComment(String map) {
        Path root = job.settings().root();
        String portable = map.replace(urlOf(root), "").replace(FilePaths.slashed(root), "");
        String encoded = Base64.getEncoder().encodeToString(portable.getBytes(UTF_8));
        return map.isEmpty() ? "" : "\n/*# sourceMappingURL=data:application/json;base64," + encoded + " */";
    }

    private Place placeOf(Proto span) {
        if (!span.text(4).startsWith("file:")) {
            return Place.of(job.name());
        }
        Path path = pathOf(span.text(4));
        Proto start = span.message(2);
        return new Place(
                path.equals(file) ? job.name() : job.nameOf(path),
                (int) start.number(2) + 1,
                (int) start.number(3) + 1);
    }

    private Stream<String> texts(String option) {
        return options.getValue(option) instanceof JsonArray list
                ? list.stream().map(String::valueOf)
                : Stream.empty();
    }

    private static String urlOf(Path path) {
        String slashed = FilePaths.slashed(path);
        return "file://" + (slashed.startsWith("/") ? "" : "/") + UrlPaths.encode(slashed);
    }

    private static Path pathOf(String url) {
        String path = url.replaceFirst("^file:(//)?(/(?=\\w:))?", "");
        return Path.of(UrlPaths.decode(path).orElse(path));
    }
}
