package dev.hearth.bundler.files;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.settings.BuildOptions;
import io.vertx.core.http.MimeMapping;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Decides for each asset whether it is inlined or copied, and under what name. */
public final class Assets {
    /** How plugins for Vite name a file that they have emitted: its reference, and perhaps a query. */
    public static final Pattern PLACEHOLDER = Pattern.compile("__VITE_ASSET__([\\w$-]+?)__(?:\\$_(.*?)__)?");

    private static final String SVG_UNESCAPED = "-._~!$*+,/:;=?@";

    private final Services services;
    private final BuildOptions.Output output;
    private final Drafts drafts;
    private final Map<Path, Location> copied = new HashMap<>();
    private Map<String, String> emitted = Map.of();

    /** What a reference asks for, over the limit on size. */
    public enum Inlining {
        NEVER,
        IF_SMALL,
        ALWAYS;

        /** A fragment names a part of a file, which a data URL cannot. */
        public static Inlining askedBy(String url) {
            return url.contains("#") ? NEVER : askedBy(ModuleId.parse(url));
        }

        public static Inlining askedBy(ModuleId id) {
            return id.has("no-inline") ? NEVER : id.has("inline") ? ALWAYS : IF_SMALL;
        }
    }

    public Assets(Services services, BuildOptions.Output output, Drafts drafts) {
        this.services = services;
        this.output = output;
        this.drafts = drafts;
    }

    /** Takes the name of each file that a plugin has emitted, by its reference. */
    public void knowEmitted(Map<String, String> names) {
        emitted = names;
    }

    /** The file that a match of {@link #PLACEHOLDER} stands for. */
    public String emittedFile(MatchResult placeholder) {
        String name = emitted.get(placeholder.group(1));
        if (name == null) {
            throw new DiagnosticException(
                    placeholder.group(), "no plugin has emitted this file", "correct the plugin that wrote it.");
        }
        return name;
    }

    public Location locate(Path file, Inlining inlining) {
        services.noteAsset(file);
        Path publicDir = services.settings().page().publicDir();
        if (publicDir != null && file.startsWith(publicDir)) {
            return new Location.File(FilePaths.relative(publicDir, file));
        }
        if (inlining == Inlining.ALWAYS || (inlining == Inlining.IF_SMALL && isSmall(file))) {
            return new Location.Inlined(dataUrl(file));
        }
        return copied.computeIfAbsent(file, this::offer);
    }

    /** For any file that is not a chunk. The name is a plain one, such as {@code logo.svg}. */
    public String reserve(String name, JsonObject description, String identity) {
        int dot = name.lastIndexOf('.');
        return drafts.names()
                .reserve(
                        services.compute(output.fileNames().assets(), description),
                        dot <= 0 ? name : name.substring(0, dot),
                        dot <= 0 ? "" : name.substring(dot + 1),
                        identity);
    }

    private Location offer(Path file) {
        String origin = services.nameOf(file);
        JsonObject description = OutputFile.describeAsset(origin, origin);
        String name = reserve(description.getString("name"), description, origin.replace("../", ""));
        drafts.offer(name, () -> drafts.add(new OutputFile(name, new OutputFile.Copy(file), description)));
        return new Location.File(name);
    }

    /** A library cannot know where its files will be served from, so nothing is too large for it. */
    private boolean isSmall(Path file) {
        if (services.options().library() != null) {
            return true;
        }
        BuildOptions.Computed limit = services.options().inlineLimit();
        String function = limit.function();
        long size = file.toFile().length();
        if (function != null && size < TextFiles.MAX_BYTES) {
            var content = JsonObject.of("$bytes", Base64.getEncoder().encodeToString(bytesOf(file)));
            if (services.call(function, JsonArray.of(FilePaths.slashed(file), content)) instanceof Boolean verdict) {
                return verdict;
            }
        }
        String extension = FilePaths.extension(file.toString());
        // A page or a script is fetched for what it does at its own address.
        return size < Long.parseLong(limit.text())
                && !extension.equals("html")
                && !FileKinds.SCRIPTS.contains(extension);
    }

    private String dataUrl(Path file) {
        String extension = FilePaths.extension(file.toString());
        String type = extension.equals("wasm") ? "application/wasm" : MimeMapping.mimeTypeForExtension(extension);
        byte[] bytes = bytesOf(file);
        if (!extension.equals("svg")) {
            return "data:" + requireNonNullElse(type, "application/octet-stream") + ";base64,"
                    + Base64.getEncoder().encodeToString(bytes);
        }
        // As text it compresses far better than as base 64. What is left is safe in any quotes, and in none.
        var url = new StringBuilder("data:image/svg+xml,");
        for (byte b : bytes) {
            boolean isPlain = b > 0 && (Character.isLetterOrDigit(b) || SVG_UNESCAPED.indexOf(b) >= 0);
            url.append(isPlain ? String.valueOf((char) b) : "%" + HexFormat.of().toHexDigits(b));
        }
        return url.toString();
    }

    private byte[] bytesOf(Path file) {
        return TextFiles.readBytes(file, services.nameOf(file))
                .orElseThrow(() -> new DiagnosticException(services.nameOf(file), "the file has gone", "build again."));
    }
}
