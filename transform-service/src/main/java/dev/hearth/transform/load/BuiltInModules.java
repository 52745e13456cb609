package dev.hearth.transform.load;

import dev.hearth.engines.Tools;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.Resources;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.transform.pipeline.Source;

/** The modules that {@link BuiltIns} names, from the scripts beside this class and from Hearth's own packages. */
final class BuiltInModules {
    private static final String REFRESH_RUNTIME = "react-refresh/cjs/react-refresh-runtime.development.js";

    private BuiltInModules() {}

    static Source load(ModuleId id) {
        String name = id.path().substring(BuiltIns.PREFIX.length());
        if (id.path().equals(BuiltIns.EMPTY)) {
            return Source.of("module.exports = {};", "cjs");
        }
        if (id.path().startsWith(BuiltIns.NODE_STAND_IN)) {
            String builtIn = id.path().substring(BuiltIns.NODE_STAND_IN.length());
            return Source.of(
                    Resources.text(Loader.class, "node-stand-in.cjs").replace("'NAME'", ScriptText.quote(builtIn)),
                    "cjs");
        }
        if (name.equals("react-refresh-runtime")) {
            return Source.of(
                    TextFiles.read(Tools.file(REFRESH_RUNTIME), REFRESH_RUNTIME).orElseThrow(), "cjs");
        }
        if (!name.matches("[a-z-]+") || Loader.class.getResource(name + ".js") == null) {
            throw new DiagnosticException(id.path(), "Hearth has no module of this name", "remove the import.");
        }
        return Source.of(Resources.text(Loader.class, name + ".js"), "js");
    }
}
