package dev.hearth.launcher.cache;

import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The parts in which the keys of two entries for one path and step differ. */
final class KeyDifferences {
    private KeyDifferences() {}

    /** Each as {@code {part, detail}}. */
    static List<JsonObject> between(JsonObject here, JsonObject there) {
        Map<String, String> meanings = new LinkedHashMap<>();
        meanings.put("input", "the text given to the step");
        meanings.put("options", "the step's options, which come from the tsconfig, the config and the mode");
        meanings.put("versions", here.getString("versions") + " here, " + there.getString("versions") + " there");
        List<JsonObject> differences = new ArrayList<>();
        meanings.forEach((part, meaning) -> {
            if (!here.getString(part).equals(there.getString(part))) {
                differences.add(JsonObject.of("part", part, "detail", meaning));
            }
        });
        Map<String, String> ours = states(here);
        Map<String, String> theirs = states(there);
        Stream.concat(ours.keySet().stream(), theirs.keySet().stream())
                .distinct()
                .filter(path -> !Objects.equals(ours.get(path), theirs.get(path)))
                .forEach(path -> differences.add(JsonObject.of("part", "reads", "detail", path)));
        return differences;
    }

    private static Map<String, String> states(JsonObject entry) {
        Map<String, String> states = new TreeMap<>();
        Output.objects(entry.getJsonArray("facts"))
                .forEach(fact -> states.put(fact.getString("path"), fact.getString("state")));
        return states;
    }
}
