package dev.hearth.resolver;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A {@code package.json}. A broken one has no fields, and fails only the imports that can't do without it.
 *
 * @param file as a message should spell it
 */
record Manifest(
        Node folder,
        String file,
        JsonObject fields,
        @Nullable Diagnostic fault) {
    static Manifest read(Node folder, Path file, String name) {
        try {
            return new Manifest(folder, name, JsonFile.read(file, name), null);
        } catch (DiagnosticException e) {
            return new Manifest(folder, name, new JsonObject(), e.diagnostic());
        }
    }

    Manifest valid() {
        if (fault != null) {
            throw new Unresolved(fault);
        }
        return this;
    }

    @Nullable
    String text(String field) {
        return fields.getValue(field) instanceof String text && !text.isEmpty() ? text : null;
    }

    boolean hasExports() {
        return fields.getValue("exports") != null;
    }

    @Nullable
    JsonObject browserMap() {
        return fields.getValue("browser") instanceof JsonObject map ? map : null;
    }
}
