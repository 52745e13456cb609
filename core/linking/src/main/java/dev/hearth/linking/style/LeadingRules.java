package dev.hearth.linking.style;

import dev.hearth.protocol.sourcemap.Splice;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Moves the {@code @import} rules that are left to the browser to the top, where alone it honours them. */
public final class LeadingRules {
    private static final String STRING = "\"[^\"\\n]*+\"|'[^'\\n]*+'";

    /** Comments and strings match too, and are left as they are. */
    private static final Pattern TOKEN =
            Pattern.compile("(?s)/\\*.*?\\*/|" + STRING + "|url\\([^)\"']*+\\)|[{}]|@(import|charset)\\b(?:" + STRING
                    + "|\\([^)]*+\\)|[^;\"'(])*+;|@layer\\s++([^;{}]++)");

    private static final Pattern IMPORTED_LAYER = Pattern.compile("\\slayer\\(([^)]+)\\)");

    private LeadingRules() {}

    /** Layers rank by their first mention, so those that came before an import are named ahead of it. */
    public static String hoist(String css) {
        if (!css.contains("@import") && !css.contains("@charset")) {
            return css;
        }
        Set<String> imports = new LinkedHashSet<>();
        Set<String> layers = new LinkedHashSet<>();
        List<String> leadingLayers = List.of();
        var rest = new Splice(css);
        int depth = 0;
        for (Matcher token = TOKEN.matcher(css); token.find(); ) {
            depth += token.group().equals("{") ? 1 : token.group().equals("}") ? -1 : 0;
            if (token.group(2) != null && depth == 0) {
                layers.addAll(List.of(token.group(2).strip().split("\\s*,\\s*")));
            } else if (token.group(1) != null) {
                rest.replace(token.start(), token.end(), "");
            }
            if ("import".equals(token.group(1))) {
                imports.add(token.group());
                leadingLayers = List.copyOf(layers);
                IMPORTED_LAYER
                        .matcher(token.group())
                        .results()
                        .forEach(layer -> layers.add(layer.group(1).strip()));
            }
        }
        String order = leadingLayers.isEmpty() ? "" : "@layer " + String.join(", ", leadingLayers) + ";";
        return order + String.join("", imports) + rest.apply();
    }
}
