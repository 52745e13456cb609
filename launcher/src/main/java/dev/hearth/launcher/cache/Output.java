package dev.hearth.launcher.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.diagnostic.Terminal;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** A command's result, for people or as JSON. */
public final class Output {
    @Option(names = "--json", description = "Print the result as JSON.")
    boolean json;

    public void print(JsonObject result, Supplier<String> forPeople) {
        if (json) {
            new PrintStream(System.out, true, UTF_8).println(result.encodePrettily());
        } else {
            Terminal.standard().info(forPeople.get());
        }
    }

    /** For the services' warnings, which must not get into the result. */
    static Terminal warnings() {
        var terminal = new Terminal(new PrintStream(System.err, true, UTF_8)::println, false);
        terminal.setLevel(Terminal.Level.WARN);
        return terminal;
    }

    public static String table(JsonArray rows, String... fields) {
        List<List<String>> lines = new ArrayList<>();
        lines.add(Stream.of(fields)
                .map(field -> field.replace("At", "").toUpperCase(Locale.ROOT))
                .toList());
        for (JsonObject row : objects(rows)) {
            lines.add(Stream.of(fields)
                    .map(field -> String.valueOf(row.getValue(field)))
                    .toList());
        }
        String format = IntStream.range(0, fields.length)
                .map(column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElse(1))
                .mapToObj(width -> "%-" + width + "s")
                .collect(joining("  "));
        return lines.stream()
                .map(line -> format.formatted(line.toArray()).stripTrailing())
                .collect(joining("\n"));
    }

    static List<JsonObject> objects(JsonArray array) {
        return IntStream.range(0, array.size()).mapToObj(array::getJsonObject).toList();
    }

    static String count(long number, String one, String many) {
        return String.format(Locale.ROOT, "%,d %s", number, number == 1 ? one : many);
    }

    static String writer(String name) {
        return name.isEmpty() ? "this machine" : name;
    }
}
