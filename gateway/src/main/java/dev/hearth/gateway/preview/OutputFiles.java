package dev.hearth.gateway.preview;

import dev.hearth.gateway.guard.FileGate;
import dev.hearth.gateway.http.PageRequests;
import dev.hearth.gateway.http.Replies;
import dev.hearth.gateway.http.StaticFile;
import dev.hearth.protocol.files.SecretFiles;
import dev.hearth.protocol.files.UrlPaths;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Serves a build's folder as a static host would. Nothing is remembered, so a new build shows at once. */
public final class OutputFiles {
    private static final Pattern COMPRESSIBLE = Pattern.compile("^text/|javascript|json|xml|wasm|font/[ot]tf");
    private static final int SMALLEST_COMPRESSED_BYTES = 1024;

    private final Path folder;
    private final String base;
    private final String plainBase;
    private final @Nullable String fallback;

    /** The base starts and ends with a slash. The fallback is the page that answers client-side routes. */
    public OutputFiles(Path folder, String base, @Nullable String fallback) {
        this.folder = folder;
        this.base = base;
        this.plainBase = UrlPaths.decode(base).orElse(base);
        this.fallback = fallback;
    }

    /** Answers only for a path that names a file. */
    public void serveFile(RoutingContext context) {
        pathOf(context)
                .flatMap(this::belowBase)
                .flatMap(this::fileAt)
                .ifPresentOrElse(file -> send(context, file), context::next);
    }

    public void serveFileOrPage(RoutingContext context) {
        Optional<String> whole = pathOf(context);
        Optional<String> path = whole.flatMap(this::belowBase);
        if (whole.isEmpty()) {
            Replies.refuse(context, 400, "The path is not valid percent-encoded UTF-8.");
        } else if (path.isPresent()) {
            serveBelowBase(context, path.get());
        } else if (whole.get().equals("/") || plainBase.equals(whole.get() + "/")) {
            redirect(context, base);
        } else {
            Replies.refuse(context, 404, "This project is served under " + base);
        }
    }

    private void serveBelowBase(RoutingContext context, String path) {
        Optional<Path> file = fileAt(path).or(() -> fileAt(path.endsWith("/") ? path + "index.html" : path + ".html"));
        if (file.isEmpty() && fallback != null && PageRequests.wantsPage(context, path)) {
            file = fileAt("/" + fallback);
        }
        if (file.isPresent()) {
            send(context, file.get());
        } else if (!path.startsWith("//") && fileAt(path + "/index.html").isPresent()) {
            // The page's relative URLs only work with the slash.
            redirect(context, base + UrlPaths.encode(path.substring(1)) + "/");
        } else {
            context.next();
        }
    }

    private static Optional<String> pathOf(RoutingContext context) {
        return UrlPaths.decode(context.request().path());
    }

    private Optional<String> belowBase(String path) {
        return path.startsWith(plainBase) ? Optional.of(path.substring(plainBase.length() - 1)) : Optional.empty();
    }

    private Optional<Path> fileAt(String path) {
        try {
            return UrlPaths.spellings(path).stream()
                    .map(spelling -> folder.resolve("." + spelling).normalize())
                    .filter(file -> !path.endsWith("/") && file.startsWith(folder) && Files.isRegularFile(file))
                    .findFirst();
        } catch (InvalidPathException noSuchName) {
            return Optional.empty();
        }
    }

    private static void redirect(RoutingContext context, String path) {
        String query = context.request().query();
        context.redirect(query == null ? path : path + "?" + query);
    }

    private void send(RoutingContext context, Path file) {
        Path realFolder = FileGate.realPath(folder).orElse(folder);
        if (FileGate.realPath(file)
                .filter(real -> real.startsWith(realFolder) && !SecretFiles.holdsSecrets(real))
                .isEmpty()) {
            Replies.refuse(context, 403, "This file is private, or a link out of the build's folder.");
            return;
        }
        boolean compresses = COMPRESSIBLE.matcher(StaticFile.typeOf(file)).find()
                && file.toFile().length() >= SMALLEST_COMPRESSED_BYTES
                && !context.request().headers().contains("range");
        if (compresses) {
            context.response().headers().add(HttpHeaders.VARY, "Accept-Encoding");
        } else {
            // Vert.x takes this as a sign to leave the body alone.
            context.response().putHeader(HttpHeaders.CONTENT_ENCODING, HttpHeaders.IDENTITY);
        }
        StaticFile.send(context, file);
    }
}
