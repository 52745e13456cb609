package dev.hearth.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.files.FilePaths;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.MimeMapping;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Streams a file as it is, with an ETag and byte ranges. */
public final class StaticFile {
    private static final Pattern RANGE = Pattern.compile("bytes=(\\d{0,18})-(\\d{0,18})");
    private static final Map<String, String> MODERN_TYPES = Map.of(
            "js", "text/javascript",
            "mjs", "text/javascript",
            "cjs", "text/javascript",
            "map", "application/json",
            "wasm", "application/wasm",
            "avif", "image/avif",
            "jxl", "image/jxl",
            "webmanifest", "application/manifest+json");

    private StaticFile() {}

    public static void send(RoutingContext context, Path file) {
        try {
            long size = Files.size(file);
            String etag = etagOf(file);
            if (!Replies.answerIfUnchanged(context, etag)) {
                // A plugin's middleware may have chosen the type before it passed the request on.
                String chosen = context.response().headers().get(HttpHeaders.CONTENT_TYPE);
                context.response()
                        .putHeader(HttpHeaders.CONTENT_TYPE, requireNonNullElse(chosen, typeOf(file)))
                        .putHeader(HttpHeaders.ACCEPT_RANGES, "bytes");
                sendRange(context, file, size, etag);
            }
        } catch (IOException e) {
            Replies.refuse(context, 404, "The file cannot be read.");
        }
    }

    private static void sendRange(RoutingContext context, Path file, long size, String etag) {
        HttpServerResponse response = context.response();
        Matcher range = RANGE.matcher(requireNonNullElse(context.request().getHeader("range"), ""));
        boolean isSameFile = etag.equals(requireNonNullElse(context.request().getHeader("if-range"), etag));
        long first = 0;
        long last = size - 1;
        if (isSameFile && range.matches() && !(range.group(1) + range.group(2)).isEmpty()) {
            if (range.group(1).isEmpty()) {
                first = Math.max(0, size - Long.parseLong(range.group(2)));
            } else {
                first = Long.parseLong(range.group(1));
                last = range.group(2).isEmpty() ? last : Math.min(last, Long.parseLong(range.group(2)));
            }
            if (first > last) {
                response.setStatusCode(416)
                        .putHeader(HttpHeaders.CONTENT_RANGE, "bytes */" + size)
                        .end();
                return;
            }
            response.setStatusCode(206)
                    .putHeader(HttpHeaders.CONTENT_RANGE, "bytes " + first + "-" + last + "/" + size);
        }
        long length = last - first + 1;
        if (length == 0 || context.request().method().equals(HttpMethod.HEAD)) {
            response.putHeader(HttpHeaders.CONTENT_LENGTH, Long.toString(length))
                    .end();
        } else {
            response.sendFile(file.toString(), first, length)
                    .onFailure(failure -> Replies.refuse(context, 404, "The file cannot be read."));
        }
    }

    /** The change time and the inode tell a file from one of the same size and date that was unpacked over it. */
    private static String etagOf(Path file) throws IOException {
        boolean isUnix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        var facts = new TreeMap<>(
                Files.readAttributes(file, isUnix ? "unix:size,lastModifiedTime,ctime,ino" : "size,lastModifiedTime"));
        return "\"" + Fingerprint.hex(Fingerprint.of(facts.toString().getBytes(UTF_8))) + "\"";
    }

    public static String typeOf(Path file) {
        String extension = FilePaths.extension(FilePaths.slashed(file));
        String type = MODERN_TYPES.get(extension);
        if (type == null) {
            type = requireNonNullElse(MimeMapping.mimeTypeForExtension(extension), "application/octet-stream");
        }
        // A script gets none, which would overrule the charset of its tag or its page.
        return type.equals("text/plain") ? type + "; charset=utf-8" : type;
    }
}
