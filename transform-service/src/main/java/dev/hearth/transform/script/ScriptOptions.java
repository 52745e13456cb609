package dev.hearth.transform.script;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.settings.PageEnv;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The esbuild flags for one language under one tsconfig, and their digest for the cache key. */
record ScriptOptions(List<String> flags, Digest digest) {
    private static final String DEFINE = "--define:";
    private static final Map<String, String> FLAG_OF_SETTING = Map.of(
            "jsx", "--jsx=",
            "jsxImportSource", "--jsx-import-source=",
            "jsxFactory", "--jsx-factory=",
            "jsxFragment", "--jsx-fragment=");

    /** {@code passes} names what else the step will do to the output. */
    static ScriptOptions of(
            Settings settings,
            String loader,
            String compilerOptions,
            String passes,
            boolean isFirstPass,
            boolean withMap) {
        List<String> flags = new ArrayList<>(List.of(
                "--loader=" + loader,
                "--format=esm",
                "--charset=utf8",
                "--supported:decorators=false",
                "--supported:using=false"));
        if (withMap) {
            flags.addAll(List.of("--sourcemap=external", "--sources-content=false"));
        }
        // A library leaves it to the build of whoever uses it.
        if (!settings.build().isLibrary()) {
            flags.addAll(PageEnv.nodeEnvFlags(settings));
        }
        if (isFirstPass) {
            addHotFlags(settings, flags);
        }
        var tsconfig = new JsonObject(compilerOptions);
        if (loader.endsWith("x")) {
            addJsxFlags(settings, tsconfig, flags);
        }
        if (loader.startsWith("ts")
                && !tsconfig.containsKey("target")
                && !tsconfig.containsKey("useDefineForClassFields")) {
            // TypeScript's own default, which esbuild's is not.
            tsconfig.put("useDefineForClassFields", false);
        }
        if (!tsconfig.isEmpty()) {
            flags.add("--tsconfig-raw={\"compilerOptions\":" + tsconfig.encode() + "}");
        }
        String purpose = settings.building() ? passes + " for a build" : passes;
        return new ScriptOptions(List.copyOf(flags), Digest.ofParts(String.join("\n", flags), purpose));
    }

    /**
     * The flags without each define that the text cannot use. With any define at all, esbuild copies its table of known
     * globals for the call, which is over a third of its time for a small file.
     */
    List<String> flagsFor(String code) {
        List<String> needed = new ArrayList<>(flags.size() + 1);
        for (String flag : flags) {
            if (!flag.startsWith(DEFINE) || mayUse(code, flag.substring(DEFINE.length(), flag.indexOf('=')))) {
                needed.add(flag);
            }
        }
        return needed;
    }

    /** Any letter of a name may be written as an escape. */
    private static boolean mayUse(String code, String dottedName) {
        return code.contains(dottedName.substring(dottedName.lastIndexOf('.') + 1)) || code.contains("\\u");
    }

    /** Reboost and WMR each have their own {@code import.meta.hot}, which the client gives as a view of Hearth's. */
    private static void addHotFlags(Settings settings, List<String> flags) {
        Set<String> wanted = settings.compile().frameworks().keySet();
        if (wanted.contains("wmr")) {
            flags.add("--define:module.hot=" + (settings.building() ? "undefined" : "import.meta.hot.wmr"));
        }
        for (String view : List.of("reboost", "wmr")) {
            if (wanted.contains(view) && !settings.building()) {
                String name = "import.meta.hot." + view;
                flags.add("--define:import.meta.hot=" + name);
                // The longer name wins, so code that has the view already is left as it is.
                flags.add("--define:" + name + "=" + name);
            }
        }
    }

    /** A tsconfig would win over flags, so what the config sets is taken out of it. */
    private static void addJsxFlags(Settings settings, JsonObject tsconfig, List<String> flags) {
        Map<String, String> configured = new TreeMap<>(settings.compile().script());
        configured.keySet().retainAll(FLAG_OF_SETTING.keySet());
        configured.keySet().forEach(name -> tsconfig.remove(name.equals("jsxFragment") ? "jsxFragmentFactory" : name));
        if (Set.of("preserve", "react-native")
                .contains(tsconfig.getString("jsx", "").toLowerCase(Locale.ROOT))) {
            tsconfig.remove("jsx");
        }
        boolean hasFactory = configured.containsKey("jsxFactory") || tsconfig.containsKey("jsxFactory");
        configured.remove("jsx", "preserve");
        configured.putIfAbsent("jsx", hasFactory ? "transform" : "automatic");
        configured.forEach((name, value) -> flags.add(FLAG_OF_SETTING.get(name) + value));
        if (!settings.nodeEnv().equals("production")) {
            flags.add("--jsx-dev");
        }
    }
}
