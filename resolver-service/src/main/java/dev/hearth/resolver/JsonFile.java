package dev.hearth.resolver;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a {@code package.json} or a tsconfig, with comments and trailing commas, keeping the order of keys. */
final class JsonFile {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();

    private JsonFile() {}

    /** @throws DiagnosticException if the file holds anything but one object, or nothing */
    static JsonObject read(Path file, String name) {
        String text = textOf(file, name);
        try (JsonParser parser = FACTORY.createParser(text)) {
            if (parser.nextToken() == null) {
                return new JsonObject();
            }
            if (value(parser) instanceof JsonObject object && parser.nextToken() == null) {
                return object;
            }
            throw new JsonParseException(parser, "expected one object");
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            Place place = at == null ? Place.of(name) : new Place(name, at.getLineNr(), at.getColumnNr());
            String cause = e.getOriginalMessage().replaceFirst(" \\(start marker at .*", "");
            throw new DiagnosticException(
                    Diagnostic.at(place, text, 1, "not valid JSON: " + cause, "correct the syntax of " + name + "."));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Old packages spell their authors in legacy code pages, which Node lets pass and no user can mend. */
    private static String textOf(Path file, String name) {
        byte[] bytes = TextFiles.readBytes(file, name).orElse(new byte[0]);
        try {
            return TextFiles.decode(bytes, name);
        } catch (DiagnosticException notUnicode) {
            if (FilePaths.slashed(file).contains("/node_modules/")) {
                return new String(bytes, UTF_8);
            }
            throw notUnicode;
        }
    }

    /** A string, or the strings of an array. */
    static List<String> strings(@Nullable Object value) {
        List<String> strings = new ArrayList<>();
        for (Object item : value instanceof JsonArray array ? array : Collections.singletonList(value)) {
            if (item instanceof String text) {
                strings.add(text);
            }
        }
        return strings;
    }

    private static @Nullable Object value(JsonParser parser) throws IOException {
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            var object = new JsonObject();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                parser.nextToken();
                object.put(key, value(parser));
            }
            return object;
        }
        if (parser.hasToken(JsonToken.START_ARRAY)) {
            var array = new JsonArray();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                array.add(value(parser));
            }
            return array;
        }
        return switch (parser.currentToken()) {
            case VALUE_STRING -> parser.getText();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NULL -> null;
            default -> parser.getDoubleValue();
        };
    }
}
