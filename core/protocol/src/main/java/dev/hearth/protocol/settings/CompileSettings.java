package dev.hearth.protocol.settings;

import java.util.List;
import java.util.Map;

/**
 * What the transform steps need to know.
 *
 * @param script esbuild transform options from the config ({@code jsx}, {@code jsxImportSource}, {@code jsxFactory},
 *     {@code jsxFragment}, {@code jsxInject}), which win over a tsconfig
 * @param frameworks for each built-in framework step that is on ({@code react}, {@code preact}, {@code vue},
 *     {@code vue-jsx}, {@code svelte}), its options as JSON
 * @param css Vite's {@code css} option as JSON
 * @param assetsInclude further files that import as URLs, over absolute paths
 */
public record CompileSettings(
        Map<String, String> script, Map<String, String> frameworks, String css, List<TextPattern> assetsInclude) {
    public static final CompileSettings DEFAULTS = new CompileSettings(Map.of(), Map.of(), "{}", List.of());
}
