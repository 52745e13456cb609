package dev.hearth.bundler.bundle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The config's {@code define} values as esbuild takes them, which is as JSON or a dotted name and nothing else. */
record Defines(List<String> flags, String injectedScript) {
    static final String INJECTED_FILE = "defines.js";
    private static final Pattern SIMPLE =
            Pattern.compile("[A-Za-z_$][\\w$]*(\\.[A-Za-z_$][\\w$]*)*|-?\\d+(\\.\\d+)?|\"[^\"\\\\\\n]*\"");

    /** Any other expression is exported from a module, which esbuild imports wherever it is used. */
    static Defines of(Map<String, String> define) {
        List<String> flags = new ArrayList<>();
        var script = new StringBuilder();
        new TreeMap<>(define).forEach((name, value) -> {
            if (name.startsWith("import.meta.env.")) {
                return;
            }
            String replacement = value.strip().replaceFirst("^'([^'\"\\\\]*)'$", "\"$1\"");
            if (!SIMPLE.matcher(replacement).matches()) {
                String constant = "define_" + name.replaceAll("\\W", "_");
                script.append("export const " + constant + " = /* @__PURE__ */ (() => (" + replacement + "))();\n");
                replacement = constant;
            }
            flags.add("--define:" + name + "=" + replacement);
        });
        if (!script.isEmpty()) {
            flags.add("--inject:./" + INJECTED_FILE);
        }
        return new Defines(flags, script.toString());
    }
}
