package dev.hearth.engines.script;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;

/** What a script threw. Only the caller may know which file it concerns, so the caller makes the diagnostic. */
public final class ScriptException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient JsonObject fault;
    private final transient Path folder;

    /** A file that the fault names is shown relative to the folder. */
    public ScriptException(JsonObject fault, Path folder) {
        super(fault.getString("problem"), null, false, false);
        this.fault = fault;
        this.folder = folder;
    }

    static JsonObject encode(Throwable failure) {
        if (failure instanceof DiagnosticException known) {
            Diagnostic diagnostic = known.diagnostic();
            return new JsonObject()
                    .put("problem", diagnostic.problem())
                    .put("fix", diagnostic.fix())
                    .put("file", diagnostic.place().file())
                    .put("line", diagnostic.place().line())
                    .put("column", diagnostic.place().column());
        }
        return new JsonObject().put("problem", String.valueOf(failure.getMessage()));
    }

    /** Turns what a script threw into a {@link DiagnosticException}, and leaves other failures as they are. */
    public static Throwable explained(Throwable failure, String file, String text) {
        return failure instanceof ScriptException thrown ? new DiagnosticException(thrown.in(file, text)) : failure;
    }

    /** The file and its text stand in where the script named no file of its own. */
    public Diagnostic in(String file, String text) {
        String named = fault.getString("file", "");
        Path path = folder.resolve(named.replace("\0", ""));
        boolean other = !named.isEmpty() && path.toFile().isFile();
        var place = new Place(
                other ? FilePaths.relative(folder, path.normalize()) : file,
                fault.getInteger("line", 0),
                fault.getInteger("column", 1));
        String fix = fault.getString("fix", "correct it and save the file.");
        return Diagnostic.at(place, other ? textOf(path) : text, 1, fault.getString("problem"), fix);
    }

    private static String textOf(Path file) {
        try {
            return TextFiles.read(file, "").orElse("");
        } catch (DiagnosticException unreadable) {
            return "";
        }
    }
}
