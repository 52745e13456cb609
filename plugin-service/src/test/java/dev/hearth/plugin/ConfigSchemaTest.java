package dev.hearth.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigSchemaTest {
    private static final Path SCHEMA =
            Path.of(System.getProperty("hearth.root", ".."), "types/hearth.config.schema.json");

    private JsonObject definitions;

    @Test
    void everyOptionOfTheSchemaIsHonoured(@TempDir Path folder) throws IOException {
        var schema = new JsonObject(Files.readString(SCHEMA));
        definitions = schema.getJsonObject("definitions");
        try (var project = new ConfigProject(folder)) {
            Settings settings = project.write(
                            "hearth.config.json", sampleOf(schema).toString())
                    .settings(EngineChoice.AUTO);
            assertThat(project.output).isEmpty();
            assertThat(settings.server().proxy()).hasSize(1);
            assertThat(settings.cache().teamUrl()).isEqualTo("https://hub.example.com");
        }
    }

    private Object sampleOf(JsonObject schema) {
        if (schema.containsKey("$ref")) {
            return sampleOf(definitions.getJsonObject(schema.getString("$ref").replace("#/definitions/", "")));
        }
        if (schema.containsKey("anyOf")) {
            return sampleOf(schema.getJsonArray("anyOf").getJsonObject(0));
        }
        JsonArray given = schema.getJsonArray("examples", schema.getJsonArray("enum"));
        if (given != null) {
            return given.getValue(0);
        }
        return switch (schema.getString("type")) {
            case "boolean" -> true;
            case "integer" -> 1;
            case "array" -> JsonArray.of(sampleOf(schema.getJsonObject("items")));
            case "object" -> sampleObject(schema);
            default -> "sample";
        };
    }

    private JsonObject sampleObject(JsonObject schema) {
        var sample = new JsonObject();
        schema.getJsonObject("properties", new JsonObject())
                .forEach(option -> sample.put(option.getKey(), sampleOf((JsonObject) option.getValue())));
        return schema.getValue("additionalProperties") instanceof JsonObject value
                ? sample.put("sample", sampleOf(value))
                : sample;
    }
}
