package dev.hearth.transform.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.module.ScriptText;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** The script that stands for an imported {@code .wasm} file: it imports and exports what the binary does. */
final class WasmModule {
    private static final int MAGIC = 0x0061736d;
    private static final int HEADER_BYTES = 8;
    private static final int IMPORTS = 2;
    private static final int EXPORTS = 7;
    private static final int TABLE = 1;
    private static final int MEMORY = 2;
    private static final int GLOBAL = 3;
    private static final int TAG = 4;
    private static final Set<Integer> TYPES_WITH_ARGUMENT = Set.of(0x63, 0x64);

    /** Another WebAssembly module must import a global itself, where a script gets its value. */
    private static final String RAW_EXPORTS = "__wasmExports";

    private final ByteBuffer in;
    private final Set<String> imported = new LinkedHashSet<>();
    private final Map<String, Integer> exported = new LinkedHashMap<>();

    private WasmModule(byte[] bytes) {
        this.in = ByteBuffer.wrap(bytes);
    }

    /** The URL is an expression. */
    static String script(byte[] bytes, String url, String name) {
        var module = new WasmModule(bytes);
        try {
            module.readSections();
        } catch (BufferUnderflowException | IllegalArgumentException damaged) {
            throw new DiagnosticException(
                    name, "this is no valid WebAssembly file", "build it again, or import it with ?url.");
        }
        return module.script(url);
    }

    private String script(String url) {
        var script = new StringBuilder();
        var imports = new StringJoiner(", ", "{ ", " }");
        int index = 0;
        for (String specifier : imported) {
            String variable = "import" + index++;
            String clause =
                    specifier.endsWith(".wasm") ? "{ " + RAW_EXPORTS + " as " + variable + " }" : "* as " + variable;
            script.append("import " + clause + " from " + ScriptText.quote(specifier) + ";\n");
            imports.add(ScriptText.quote(specifier) + ": " + variable);
        }
        script.append("const bytes = await (await fetch(" + url + ")).arrayBuffer();\n")
                .append("const options = { builtins: [\"js-string\"], importedStringConstants:"
                        + " \"wasm:js/string-constants\" };\n")
                .append("const { instance } = await WebAssembly.instantiate(bytes, " + imports + ", options);\n")
                .append("export const " + RAW_EXPORTS + " = instance.exports;\n");
        for (Map.Entry<String, Integer> export : exported.entrySet()) {
            String variable = "export" + index++;
            script.append("const " + variable + " = instance.exports" + ScriptText.member(export.getKey()))
                    .append(export.getValue() == GLOBAL ? ".value" : "")
                    .append(";\nexport { " + variable + " as " + ScriptText.key(export.getKey()) + " };\n");
        }
        return script.toString();
    }

    private void readSections() {
        if (in.getInt() != MAGIC) {
            throw new IllegalArgumentException();
        }
        in.position(HEADER_BYTES);
        while (in.hasRemaining()) {
            int section = in.get();
            int end = number() + in.position();
            for (int left = section == IMPORTS || section == EXPORTS ? number() : 0; left > 0; left--) {
                if (section == IMPORTS) {
                    readImport();
                } else {
                    exported.put(name(), (int) in.get());
                    number();
                }
            }
            in.position(Math.max(end, in.position()));
        }
    }

    private void readImport() {
        String module = name();
        if (!module.startsWith("wasm:")) {
            imported.add(module);
        }
        name();
        int kind = in.get();
        if ((kind == TABLE || kind == GLOBAL || kind == TAG) && TYPES_WITH_ARGUMENT.contains((int) in.get())) {
            number();
        }
        // A function and a tag have a type's index here, a global its mutability, and the others the flags of limits.
        int flags = number();
        for (int limits = kind == TABLE || kind == MEMORY ? 1 + (flags & 1) : 0; limits > 0; limits--) {
            number();
        }
    }

    private String name() {
        int length = number();
        if (length < 0 || length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] text = new byte[length];
        in.get(text);
        return new String(text, UTF_8);
    }

    /** LEB128. */
    private int number() {
        int value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.get();
            value |= shift < Integer.SIZE ? (next & 0x7f) << shift : 0;
            if (next >= 0) {
                return value;
            }
        }
    }
}
