package dev.hearth.protocol.settings;

import dev.hearth.protocol.module.ScriptText;
import io.vertx.core.json.Json;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The values of {@code import.meta.env}, which a page's own text can name too. */
public final class PageEnv {
    private static final Pattern NAME_IN_PAGE = Pattern.compile("%(\\w+)%");
    private static final String DEFINED_PREFIX = "import.meta.env.";

    private PageEnv() {}

    /** Each value as an expression. */
    public static Map<String, String> of(Settings settings) {
        boolean isProduction = settings.nodeEnv().equals("production");
        Map<String, String> env = new TreeMap<>();
        settings.page().env().forEach((name, value) -> env.put(name, ScriptText.quote(value)));
        env.put("BASE_URL", ScriptText.quote(settings.page().base()));
        env.put("MODE", ScriptText.quote(settings.mode()));
        env.put("DEV", String.valueOf(!isProduction));
        env.put("PROD", String.valueOf(isProduction));
        env.put("SSR", "false");
        settings.page().define().forEach((name, value) -> {
            if (name.startsWith(DEFINED_PREFIX)) {
                env.put(name.substring(DEFINED_PREFIX.length()), value);
            }
        });
        return env;
    }

    /** Replaces each {@code %NAME%} that names a value. */
    public static String fill(String html, Map<String, String> env) {
        return NAME_IN_PAGE.matcher(html).replaceAll(name -> Matcher.quoteReplacement(valueOf(name, env)));
    }

    private static String valueOf(MatchResult name, Map<String, String> env) {
        String expression = env.get(name.group(1));
        if (expression == null) {
            return name.group();
        }
        return expression.matches("(?s)\".*\"") ? String.valueOf(Json.decodeValue(expression)) : expression;
    }

    /** The flags that compile {@code NODE_ENV} in, under each of its names. A {@code define} of it wins. */
    public static List<String> nodeEnvFlags(Settings settings) {
        String defined = settings.page()
                .define()
                .getOrDefault("process.env.NODE_ENV", "")
                .strip();
        String value = defined.matches("([\"'])[\\w .-]*\\1")
                ? defined.substring(1, defined.length() - 1)
                : settings.nodeEnv();
        return Stream.of("", "global.", "globalThis.")
                .map(owner -> "--define:" + owner + "process.env.NODE_ENV=" + ScriptText.quote(value))
                .toList();
    }
}
