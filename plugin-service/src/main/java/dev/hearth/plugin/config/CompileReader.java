package dev.hearth.plugin.config;

import dev.hearth.protocol.settings.CompileSettings;
import dev.hearth.protocol.settings.TextPattern;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the options that transform steps use. */
final class CompileReader {
    private static final List<String> ESBUILD_OPTIONS =
            List.of("jsx", "jsxImportSource", "jsxFactory", "jsxFragment", "jsxInject");

    private static final List<String> SASS_OPTIONS =
            List.of("additionalData", "loadPaths", "includePaths", "silenceDeprecations", "importers", "functions");

    private static final int SHORTEST_SECRET = 8;

    private CompileReader() {}

    static CompileSettings read(Options config, Path root, Collection<String> envValues) {
        Map<String, String> frameworks = new TreeMap<>();
        Options found = config.child("frameworks");
        for (String name : found.names()) {
            frameworks.put(name, found.child(name).asJson());
        }
        List<TextPattern> assets = new ArrayList<>();
        for (Object item : config.list("assetsInclude")) {
            assets.add(
                    item instanceof String glob ? Patterns.ofGlob(glob, root) : config.pattern("assetsInclude", item));
        }
        return new CompileSettings(
                script(config),
                Collections.unmodifiableMap(frameworks),
                css(config.child("css"), envValues),
                List.copyOf(assets));
    }

    private static String css(Options css, Collection<String> envValues) {
        var honoured = new JsonObject();
        for (String name : List.of("postcss", "devSourcemap")) {
            if (css.has(name)) {
                honoured.put(name, css.any(name));
            }
        }
        if (css.isObject("modules")) {
            honoured.put("modules", modules(css.child("modules")));
        }
        if (css.has("preprocessorOptions")) {
            JsonObject byLanguage = preprocessors(css.child("preprocessorOptions"));
            byLanguage.forEach(language -> markIfPrivate(language.getValue(), envValues));
            honoured.put("preprocessorOptions", byLanguage);
        }
        css.is("transformer", "postcss");
        css.accept("preprocessorMaxWorkers");
        return honoured.isEmpty() ? "{}" : honoured.encode();
    }

    /** Functions are left unread, and so are named as not honoured. */
    private static JsonObject modules(Options modules) {
        var honoured = new JsonObject();
        for (String name : List.of("localsConvention", "generateScopedName", "hashPrefix")) {
            if (!modules.isObject(name)) {
                modules.text(name).ifPresent(value -> honoured.put(name, value));
            }
        }
        return honoured.put("scopeBehaviour", modules.oneOf("scopeBehaviour", "local", "global"));
    }

    /** Less and Stylus get their options as they are. */
    private static JsonObject preprocessors(Options all) {
        var honoured = new JsonObject();
        for (String language : all.names()) {
            if (language.equals("scss") || language.equals("sass")) {
                Options sass = all.child(language);
                var options = new JsonObject();
                SASS_OPTIONS.stream().filter(sass::has).forEach(name -> options.put(name, sass.any(name)));
                sass.accept("api", "quietDeps", "charset");
                honoured.put(language, options);
            } else if (List.of("less", "styl", "stylus").contains(language)) {
                honoured.put(language, all.any(language));
            }
        }
        return honoured;
    }

    /** Options that quote an env variable may put a secret into every sheet, which must then stay off the hub. */
    private static void markIfPrivate(Object options, Collection<String> envValues) {
        if (options instanceof JsonObject object) {
            String text = object.encode();
            // Paths and short words turn up in options by chance.
            if (envValues.stream()
                    .anyMatch(value ->
                            value.length() >= SHORTEST_SECRET && !value.startsWith("/") && text.contains(value))) {
                object.put("private", true);
            }
        }
    }

    private static Map<String, String> script(Options config) {
        Map<String, String> script = new TreeMap<>();
        if (config.isObject("esbuild")) {
            Options esbuild = config.child("esbuild");
            ESBUILD_OPTIONS.forEach(name -> esbuild.text(name).ifPresent(value -> script.put(name, value)));
        }
        if (config.isObject("oxc")) {
            Options oxc = config.child("oxc");
            oxc.text("jsxInject").ifPresent(value -> script.put("jsxInject", value));
            if (oxc.isObject("jsx")) {
                Options jsx = oxc.child("jsx");
                jsx.text("runtime")
                        .ifPresent(value -> script.put("jsx", value.equals("classic") ? "transform" : value));
                jsx.text("importSource").ifPresent(value -> script.put("jsxImportSource", value));
                jsx.text("pragma").ifPresent(value -> script.put("jsxFactory", value));
                jsx.text("pragmaFrag").ifPresent(value -> script.put("jsxFragment", value));
            }
        }
        return Collections.unmodifiableMap(script);
    }
}
