package dev.hearth.bundler.render;

import static java.util.stream.Collectors.joining;

import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.files.Resources;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.BuildOptions;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** The text around a CommonJS chunk that makes it a plain script, or one that any loader takes (UMD). */
record GlobalWrapper(Services services, BuildOptions.Output output, BuildOptions.Format format, JsonObject chunk) {
    /** What goes before the chunk, and what goes after it. */
    String[] around() {
        List<String> externals =
                chunk.getJsonArray("imports").stream().map(Object::toString).toList();
        boolean offersExports =
                !chunk.getJsonArray("exports").isEmpty() && !output.name().isEmpty();
        if (externals.isEmpty() && chunk.getJsonArray("exports").isEmpty()) {
            return new String[] {"(() => {\nvar module = {};\n", "})();\n"};
        }
        String ids = listOf(externals, ScriptText::quote);
        return Resources.text(GlobalWrapper.class, "global-wrapper.js")
                .replace("__IS_UMD__", String.valueOf(format == BuildOptions.Format.UMD))
                .replace("__REQUIRED__", listOf(externals, id -> "require(" + ScriptText.quote(id) + ")"))
                .replace("__GLOBALS__", listOf(externals, id -> global(globalFor(id), false)))
                .replace("__IDS__", ids)
                .replace("__GLOBAL__ =", offersExports ? global(output.name(), true) + " =" : "")
                .split(" *__CHUNK__;\n", 2);
    }

    private String globalFor(String external) {
        String named = output.globals().get(external);
        if (named != null) {
            return named;
        }
        String guess = Pattern.compile("\\W+(\\w)")
                .matcher(external.replaceFirst("^@", ""))
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
        services.terminal()
                .warnOnce("the external \"" + external + "\" is taken to be the global " + guess
                        + ". Fix: name its global in build.rollupOptions.output.globals.");
        return guess;
    }

    private static String global(String dottedName, boolean makesHolders) {
        String expression = "_root";
        String[] parts = dottedName.split("\\.", -1);
        for (int i = 0; i < parts.length; i++) {
            expression += ScriptText.member(parts[i]);
            expression = makesHolders && i < parts.length - 1 ? "(" + expression + " ??= {})" : expression;
        }
        return expression;
    }

    private static String listOf(List<String> items, UnaryOperator<String> expression) {
        return items.stream().map(expression).collect(joining(", ", "[", "]"));
    }
}
