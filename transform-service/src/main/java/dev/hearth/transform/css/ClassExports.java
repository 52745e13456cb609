package dev.hearth.transform.css;

import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The script that exports a CSS module's names, spelled as {@code css.modules.localsConvention} asks. */
final class ClassExports {
    private static final Pattern DASH = Pattern.compile("-+(\\w)");
    private static final Pattern DASH_OR_UNDERSCORE = Pattern.compile("(?<=[a-zA-Z\\d])[-_]+([a-zA-Z\\d])");

    private ClassExports() {}

    /** Declares {@code classes}, and exports it as the default and each of its names. */
    static String script(JsonObject description, Settings settings) {
        var script = new StringBuilder();
        JsonArray sources = description.getJsonArray("sources");
        for (int i = 0; i < sources.size(); i++) {
            String source = sources.getString(i);
            String specifier = source.contains(".module.") ? source : source + "?css-module";
            script.append("import { __locals as composed" + i + " } from " + ScriptText.quote(specifier) + ";\n");
        }
        var locals = new StringJoiner(", ", "const locals = { ", " };\n");
        Map<String, String> localBySpelling = new LinkedHashMap<>();
        for (Map.Entry<String, Object> name : description.getJsonObject("names")) {
            locals.add(ScriptText.quote(name.getKey()) + ": "
                    + expressionFor(name.getValue().toString()));
            spellings(name.getKey(), convention(settings)).forEach(as -> localBySpelling.put(as, name.getKey()));
        }
        script.append(locals);
        var classes = new StringJoiner(", ", "const classes = { ", " };\n");
        var clause = new StringJoiner(", ", "export { ", " };\n")
                .add("classes as default")
                .add("locals as __locals");
        localBySpelling.forEach((spelling, local) -> {
            classes.add(ScriptText.quote(spelling) + ": locals" + ScriptText.member(local));
            if (ScriptText.isIdentifier(spelling) && !spelling.equals("default")) {
                script.append("const $" + spelling + " = locals" + ScriptText.member(local) + ";\n");
                clause.add("$" + spelling + " as " + spelling);
            }
        });
        return script.append(classes).append(clause).toString();
    }

    private static String expressionFor(String value) {
        if (!InteroperableCss.COMPOSED.matcher(value).find()) {
            return ScriptText.quote(value);
        }
        return Stream.of(value.split(" "))
                .map(name -> {
                    Matcher composed = InteroperableCss.COMPOSED.matcher(name);
                    return composed.matches()
                            ? "composed" + composed.group(1) + ScriptText.member(composed.group(2))
                            : ScriptText.quote(name);
                })
                .collect(joining(" + \" \" + "));
    }

    private static String convention(Settings settings) {
        return new JsonObject(settings.compile().css()).getValue("modules") instanceof JsonObject modules
                        && modules.getValue("localsConvention") instanceof String convention
                ? convention
                : "";
    }

    private static List<String> spellings(String name, String convention) {
        if (convention.isEmpty()) {
            return List.of(name);
        }
        Pattern separators = convention.startsWith("dashes") ? DASH : DASH_OR_UNDERSCORE;
        String camel =
                separators.matcher(name).replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
        return convention.endsWith("Only") ? List.of(camel) : List.of(name, camel);
    }
}
