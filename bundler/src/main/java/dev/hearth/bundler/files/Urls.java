package dev.hearth.bundler.files;

import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ScriptText;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** How one file of the output names another: under the base, or from itself where the base is relative. */
public record Urls(String base, BiFunction<String, String, @Nullable Object> custom) {
    public static final Urls RELATIVE = new Urls("./");

    public Urls(String base) {
        this(base, (file, target) -> null);
    }

    /** With the config's {@code renderBuiltUrl}, which gives a URL, an object or nothing. */
    public static Urls of(Services services) {
        String base = services.options().library() == null
                ? services.settings().page().base()
                : RELATIVE.base;
        String function = services.options().renderBuiltUrl();
        Path publicDir = services.settings().page().publicDir();
        return function == null
                ? new Urls(base)
                : new Urls(base, (file, target) -> {
                    String extension = FilePaths.extension(file);
                    var host = JsonObject.of(
                            "hostId",
                            file,
                            "hostType",
                            extension.endsWith("js") ? "js" : extension,
                            "type",
                            publicDir != null && Files.exists(publicDir.resolve(target)) ? "public" : "asset",
                            "ssr",
                            false);
                    return services.call(function, JsonArray.of(target, host));
                });
    }

    /** For a stylesheet or a page. */
    public String from(String file, String target) {
        Object choice = custom.apply(file, target);
        if (choice instanceof JsonObject object && object.containsKey("runtime")) {
            throw new DiagnosticException(
                    "experimental.renderBuiltUrl",
                    "it gives code for " + target + " in " + file + ", where none can run",
                    "give { runtime } only where hostType is \"js\".");
        }
        return urlFor(file, target, choice);
    }

    /** For a script, in which a relative URL would start from the page. */
    public String expressionFrom(String file, String target) {
        Object choice = custom.apply(file, target);
        if (choice instanceof JsonObject object && object.getValue("runtime") instanceof String code) {
            return "(" + code.replace('\n', ' ') + ")";
        }
        String url = ScriptText.quote(urlFor(file, target, choice));
        return isRelative(choice) ? "/* @__PURE__ */ new URL(" + url + ", import.meta.url).href" : url;
    }

    private String urlFor(String file, String target, @Nullable Object choice) {
        if (choice instanceof String url && !url.isEmpty()) {
            return url;
        }
        return isRelative(choice) ? UrlPaths.encode(relative(file, target)) : base + UrlPaths.encode(target);
    }

    /** Starts with a dot. */
    public static String relative(String file, String target) {
        int shared = 0;
        for (int slash = file.indexOf('/'); slash >= 0; slash = file.indexOf('/', slash + 1)) {
            shared = target.startsWith(file.substring(0, slash + 1)) ? slash + 1 : shared;
        }
        int levelsUp =
                (int) file.substring(shared).chars().filter(c -> c == '/').count();
        return (levelsUp == 0 ? "./" : "../".repeat(levelsUp)) + target.substring(shared);
    }

    private boolean isRelative(@Nullable Object choice) {
        if (choice instanceof JsonObject object && object.getValue("relative") instanceof Boolean isAsked) {
            return isAsked;
        }
        return !(choice instanceof String) && base.equals("./");
    }
}
