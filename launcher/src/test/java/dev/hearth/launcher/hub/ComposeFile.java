package dev.hearth.launcher.hub;

import dev.hearth.launcher.trial.Child;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.Yaml;

/** docker-compose.yml as {@code docker-compose config} reads it, with its variables and anchors resolved. */
record ComposeFile(JsonObject services) {
    static ComposeFile read(Map<String, String> variables, Path scratch) throws IOException {
        // In the place of any .env file that the checkout has.
        String none = Files.createFile(scratch.resolve("empty.env")).toString();
        String yaml = new Child(variables, List.of("docker-compose", "--env-file", none, "config")).exitsWith(0);
        return new ComposeFile(new JsonObject(new Yaml().<Map<String, Object>>load(yaml)).getJsonObject("services"));
    }

    /** Those that are built from the Dockerfile. */
    List<String> hearthServices() {
        return services.fieldNames().stream()
                .filter(name -> services.getJsonObject(name).containsKey("build"))
                .toList();
    }

    List<String> list(String service, String field) {
        return services.getJsonObject(service).getJsonArray(field, new JsonArray()).stream()
                .map(String::valueOf)
                .toList();
    }

    /** From each path in the container to the folder or the named volume that is mounted there. */
    Map<String, String> mounts(String service) {
        return list(service, "volumes").stream()
                .map(volume -> volume.split(":"))
                .collect(Collectors.toMap(parts -> parts[1], parts -> parts[0]));
    }

    List<String> command(String service) {
        return List.of(services.getJsonObject(service).getString("command").split(" "));
    }

    Map<String, String> environment(String service) {
        Map<String, String> environment = new HashMap<>();
        services.getJsonObject(service)
                .getJsonObject("environment")
                .forEach(it -> environment.put(it.getKey(), "" + it.getValue()));
        return environment;
    }
}
