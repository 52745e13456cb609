package dev.hearth.plugin.config;

import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.files.Inputs;
import dev.hearth.protocol.files.SealedFile;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * What a config's plugins read in earlier runs, kept in the local cache's folder. It may hold secrets.
 *
 * <p>Each group of plugins lives in an <b>era</b>, named by a random token. The era lasts while the config, the
 * packages' code and all that the group has read stay the same, and work that was saved under its token is good for as
 * long. What a group has read only grows within an era, so a graph that was saved earlier in it stays right.
 *
 * <p>It also keeps the config's evaluation and the list of its hooks, so that a start need not wait for an engine.
 */
final class PluginMemory {
    private static final int FORMAT = 1;

    private final Path file;
    private final Map<String, String> environment;
    private final Map<String, Era> eras = new HashMap<>();
    private final Set<String> demoted = new TreeSet<>();
    private String configKey = "";
    private String erasKey = "";
    private Map<String, String> code = new HashMap<>();
    private Map<String, String> startInputs = Map.of();
    private String savedStart = "";
    private boolean startVaries;
    private @Nullable Boolean codeHolds;

    private record Era(String token, Map<String, String> inputs) {}

    /** A config's evaluation, with the list of hooks that its plugins came to under these settings. */
    record Start(Evaluation evaluation, String settingsKey, JsonObject hooks) {
        String encode() {
            return JsonObject.of(
                            "report",
                            evaluation.report(),
                            "observations",
                            evaluation.observations().toJson(),
                            "settingsKey",
                            settingsKey,
                            "hooks",
                            hooks)
                    .encode();
        }

        static Start decode(String text) {
            var json = new JsonObject(text);
            var evaluation = new Evaluation(
                    json.getJsonObject("report"), Observations.fromJson(json.getJsonObject("observations")));
            return new Start(evaluation, json.getString("settingsKey"), json.getJsonObject("hooks"));
        }
    }

    /** The request holds all that the config is told. */
    PluginMemory(Path cacheFolder, JsonObject request, Map<String, String> environment) {
        this.file = cacheFolder
                .resolve("config")
                .resolve(Digest.of(request.encode()).brief() + ".plugins");
        this.environment = environment;
    }

    /** A file that is damaged, or that other scripts of Hearth's wrote, leaves it empty. */
    void read() {
        SealedFile.read(file, FORMAT, in -> {
            if (in.text().equals(EvaluationCache.seal(""))) {
                configKey = in.text();
                erasKey = in.text();
                demoted.addAll(in.list(in::text));
                startVaries = in.flag();
                savedStart = in.text();
                startInputs = Inputs.read(in);
                code = Inputs.read(in);
                for (long left = in.number(); left > 0; left--) {
                    eras.put(in.text(), new Era(in.text(), Inputs.read(in)));
                }
            }
            return this;
        });
    }

    /** The last start, if all that it read is still the same. */
    Optional<Start> lastStart() {
        return Optional.of(savedStart)
                .filter(text -> !text.isEmpty())
                .map(Start::decode)
                .filter(start -> start.evaluation().observations().stillHold(environment)
                        && Inputs.hold(startInputs, environment)
                        && codeHolds());
    }

    /** The groups that have been found to give other results from the same inputs, under this config. */
    List<String> demotedUnder(Digest config) {
        if (!config.hex().equals(configKey)) {
            configKey = config.hex();
            demoted.clear();
            startVaries = false;
        }
        return List.copyOf(demoted);
    }

    /**
     * Gives each group's token, which is a new one unless its era goes on. The key covers all that plugins are told.
     */
    Map<String, String> enterEras(List<String> groups, Digest key) {
        if (!key.hex().equals(erasKey) || !codeHolds()) {
            erasKey = key.hex();
            eras.clear();
            code.clear();
        }
        eras.entrySet()
                .removeIf(era -> !groups.contains(era.getKey())
                        || !Inputs.hold(era.getValue().inputs(), environment));
        // A secure random number would cost a cold JVM more time than all the rest.
        String token = Long.toHexString(ThreadLocalRandom.current().nextLong()) + System.currentTimeMillis();
        groups.forEach(group -> eras.putIfAbsent(group, new Era(token, new HashMap<>())));
        return tokens();
    }

    /** For a config that gave another result from the same inputs. It is run at each start from now on. */
    void distrustStart() {
        startVaries = true;
        savedStart = "";
    }

    /** For an engine that ended with reads which it had not reported. */
    void endEras() {
        eras.clear();
    }

    /** Takes in what the engine has seen, as the script {@code grades.js} reports it. */
    void learn(JsonObject report, Start start) {
        if (!Inputs.merge(code, Inputs.from(report.getJsonObject("code"), environment))) {
            eras.clear();
        }
        eras.entrySet().removeIf(era -> {
            JsonObject group = report.getJsonObject("groups").getJsonObject(era.getKey());
            return group == null
                    || !group.getBoolean("isReusable")
                    || !Inputs.merge(era.getValue().inputs(), Inputs.from(group.getJsonObject("inputs"), environment));
        });
        report.getJsonArray("demoted").forEach(group -> demoted.add(group.toString()));
        startInputs = Inputs.from(report.getJsonObject("start"), environment);
        boolean canWait =
                report.getBoolean("startCanWait") && start.evaluation().isRepeatableIfObserved();
        savedStart = canWait && !startVaries ? start.encode() : "";
    }

    /** Those of the eras that have not ended. */
    Map<String, String> tokens() {
        Map<String, String> tokens = new TreeMap<>();
        eras.forEach((group, era) -> tokens.put(group, era.token()));
        return tokens;
    }

    void write() throws IOException {
        var out =
                new ByteWriter().text(EvaluationCache.seal("")).text(configKey).text(erasKey);
        out.list(demoted, out::text).flag(startVaries).text(savedStart);
        Inputs.write(out, startInputs);
        Inputs.write(out, code);
        out.list(
                eras.entrySet(),
                era -> Inputs.write(
                        out.text(era.getKey()).text(era.getValue().token()),
                        era.getValue().inputs()));
        SealedFile.write(file, FORMAT, out);
    }

    private boolean codeHolds() {
        if (codeHolds == null) {
            codeHolds = Inputs.hold(code, environment);
        }
        return codeHolds;
    }
}
