package dev.hearth.plugin.config;

import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.TextPattern;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * One object of a config, read option by option. It remembers what was read, so that whatever is left can be named as
 * not honoured. A regular expression is {@code {"$regexp", "flags"}} here, and a function is {@code {"$live"}}.
 */
final class Options {
    private final String file;
    private final String prefix;
    private final JsonObject values;
    private final Set<String> read = new HashSet<>();
    private final Map<String, Options> children = new LinkedHashMap<>();

    private Options(String file, String prefix, JsonObject values) {
        this.file = file;
        this.prefix = prefix;
        this.values = values;
    }

    static Options of(String file, JsonObject values) {
        return new Options(file, "", values);
    }

    Set<String> names() {
        return values.fieldNames();
    }

    @Nullable
    Object any(String name) {
        read.add(name);
        return values.getValue(name);
    }

    boolean has(String name) {
        return values.getValue(name) != null;
    }

    boolean isObject(String name) {
        return values.getValue(name) instanceof JsonObject;
    }

    boolean isFunction(String name) {
        return values.getValue(name) instanceof JsonObject marker && marker.containsKey("$live");
    }

    BuildOptions.Computed computed(String name, String fallback) {
        return isFunction(name)
                ? new BuildOptions.Computed("", function(name).orElseThrow())
                : BuildOptions.Computed.of(text(name).orElse(fallback));
    }

    /** Whether the option is set to exactly this, which then counts as honoured. */
    boolean is(String name, Object value) {
        return value.equals(values.getValue(name)) && any(name) != null;
    }

    /** For options that ask for what Hearth does anyway. */
    void accept(String... names) {
        read.addAll(List.of(names));
    }

    Optional<String> text(String name) {
        return typed(name, String.class, "a string");
    }

    boolean flag(String name, boolean fallback) {
        return typed(name, Boolean.class, "true or false").orElse(fallback);
    }

    int number(String name, int fallback, int most) {
        Object value = any(name);
        if (value == null) {
            return fallback;
        }
        // A port often comes from an env variable, as a string.
        if (!value.toString().matches("\\d{1,9}") || Integer.parseInt(value.toString()) > most) {
            throw wrong(name, "a whole number from 0 to " + most);
        }
        return Integer.parseInt(value.toString());
    }

    String oneOf(String name, String... choices) {
        String value = text(name).orElse(choices[0]);
        if (!List.of(choices).contains(value)) {
            throw wrong(name, "one of " + String.join(", ", choices));
        }
        return value;
    }

    /** One value counts as a list of one. */
    List<Object> list(String name) {
        Object value = any(name);
        List<Object> items = new ArrayList<>();
        if (value instanceof JsonArray array) {
            array.forEach(items::add);
        } else {
            items.add(value);
        }
        items.removeIf(Objects::isNull);
        return items;
    }

    List<String> texts(String name, List<String> fallback) {
        List<String> texts = new ArrayList<>();
        for (Object item : list(name)) {
            if (!(item instanceof String text)) {
                throw wrong(name, "a list of strings");
            }
            texts.add(text);
        }
        return has(name) ? List.copyOf(texts) : fallback;
    }

    Options child(String name) {
        Options child = children.get(name);
        if (child == null) {
            JsonObject object = typed(name, JsonObject.class, "an object").orElse(new JsonObject());
            child = new Options(file, prefix + name + ".", object);
            children.put(name, child);
        }
        return child;
    }

    /** The objects of a list. */
    List<Options> items(String name) {
        List<Options> items = new ArrayList<>();
        for (Object item : list(name)) {
            if (!(item instanceof JsonObject object)) {
                throw wrong(name, "a list of objects");
            }
            String label = name + "[" + items.size() + "]";
            var options = new Options(file, prefix + label + ".", object);
            children.put(label, options);
            items.add(options);
        }
        return items;
    }

    /** Every option as text, as for headers. */
    Map<String, String> asTexts() {
        Map<String, String> texts = new LinkedHashMap<>();
        for (String name : names()) {
            texts.put(name, list(name).stream().map(Object::toString).collect(joining(", ")));
        }
        return Collections.unmodifiableMap(texts);
    }

    /** The whole object, which some other service reads. */
    String asJson() {
        read.addAll(names());
        return peek();
    }

    /** The whole object, of which nothing counts as read. */
    String peek() {
        return values.isEmpty() ? "{}" : values.encode();
    }

    Optional<String> function(String name) {
        Optional<JsonObject> marker = typed(name, JsonObject.class, "a function");
        if (marker.isPresent() && !marker.get().containsKey("$live")) {
            throw wrong(name, "a function");
        }
        return marker.map(live -> live.getString("$live"));
    }

    TextPattern pattern(String name, @Nullable Object value) {
        if (value instanceof JsonObject object && object.getValue("$regexp") instanceof String source) {
            var pattern = new TextPattern(source, object.getString("flags", ""));
            try {
                pattern.compile();
                return pattern;
            } catch (PatternSyntaxException e) {
                throw wrong(name, "a regular expression that Java can read too (" + e.getDescription() + ")");
            }
        }
        throw wrong(name, "a string or a regular expression");
    }

    /** Takes back a read, for a value that turned out to be of a kind that is not honoured. */
    void decline(String name) {
        read.remove(name);
    }

    DiagnosticException wrong(String name, String expected) {
        return new DiagnosticException(
                file, "the option " + prefix + name + " must be " + expected, "change it, or leave it out.");
    }

    /** The full names of the options that nobody read. */
    List<String> unread() {
        List<String> names = new ArrayList<>();
        for (String name : names()) {
            if (!read.contains(name) && has(name)) {
                names.add(prefix + name);
            }
        }
        children.values().forEach(child -> names.addAll(child.unread()));
        return names;
    }

    private <T> Optional<T> typed(String name, Class<T> type, String expected) {
        Object value = any(name);
        if (value != null && !type.isInstance(value)) {
            throw wrong(name, expected);
        }
        return Optional.ofNullable(type.cast(value));
    }
}
