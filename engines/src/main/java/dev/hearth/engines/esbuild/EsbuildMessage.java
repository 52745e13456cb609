package dev.hearth.engines.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Place;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * An error or warning from esbuild.
 *
 * @param place with no line if esbuild gave no location
 * @param lineText the line of source that it is about
 * @param advice esbuild's notes and suggestion, or empty
 */
public record EsbuildMessage(String text, Place place, String lineText, int length, String advice) {
    static List<EsbuildMessage> listOf(JsonArray messages) {
        List<EsbuildMessage> list = new ArrayList<>();
        for (int i = 0; i < messages.size(); i++) {
            list.add(of(messages.getJsonObject(i)));
        }
        return list;
    }

    private static EsbuildMessage of(JsonObject message) {
        var advice = new StringJoiner(" ");
        JsonArray notes = message.getJsonArray("notes");
        for (int i = 0; i < notes.size(); i++) {
            // A note with a location of its own only makes sense above that second piece of code.
            if (!notes.getJsonObject(i).containsKey("location")) {
                advice.add(notes.getJsonObject(i).getString("text"));
            }
        }
        JsonObject location = message.getJsonObject("location");
        if (location == null) {
            return new EsbuildMessage(message.getString("text"), Place.of(""), "", 0, advice.toString());
        }
        String suggestion = location.getString("suggestion", "");
        if (!suggestion.isEmpty()) {
            advice.add("try \"" + suggestion + "\" here.");
        }
        String lineText = location.getString("lineText");
        // esbuild counts columns in bytes.
        byte[] line = lineText.getBytes(UTF_8);
        int column = new String(line, 0, Math.min(line.length, location.getInteger("column")), UTF_8).length();
        var place = new Place(location.getString("file"), location.getInteger("line"), column + 1);
        return new EsbuildMessage(
                message.getString("text"), place, lineText, location.getInteger("length"), advice.toString());
    }

    /** For a transform, where the caller has the file's name and its whole text. */
    public Diagnostic in(String file, String source) {
        return Diagnostic.at(new Place(file, place.line(), place.column()), source, length, text, fix());
    }

    /** For a build, where esbuild names the file. */
    public Diagnostic toDiagnostic() {
        int before = Math.max(0, place.line() - 1);
        String frame = in(place.file(), "\n".repeat(before) + lineText).frame();
        List<String> rows = frame.lines().toList();
        return new Diagnostic(
                place, text, String.join("\n", rows.subList(Math.max(0, rows.size() - 2), rows.size())), fix());
    }

    public String fix() {
        return advice.isEmpty() ? "correct the code at the mark and save the file." : advice;
    }
}
