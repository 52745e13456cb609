package dev.hearth.plugin.hooks;

import dev.hearth.plugin.config.LiveConfig;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.FilterMatcher;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Answers;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.resolve.ResolveMessages.Questions;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.PluginSettings.Hook;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The resolver with the plugins' hooks around it. Its own answers are fetched first, so that a question crosses into
 * the engine once at most, and only if a hook could have a say.
 */
public final class ResolveHooks {
    private final Bus bus;
    private final Settings settings;
    private final List<FilterMatcher> before = new ArrayList<>();
    private final List<FilterMatcher> after = new ArrayList<>();
    private final List<Pattern> aliases = new ArrayList<>();

    public ResolveHooks(Bus bus, Settings settings) {
        this.bus = bus;
        this.settings = settings;
        for (Hook hook : settings.plugins().hooks()) {
            if (hook.kind() == PluginSettings.Kind.RESOLVE) {
                (hook.stage() == PluginSettings.Stage.PRE ? before : after).add(new FilterMatcher(hook.id()));
            }
        }
        settings.resolve().aliases().forEach(alias -> aliases.add(alias.find().compile()));
    }

    public boolean isFor(Settings other) {
        return settings.plugins().generation().equals(other.plugins().generation());
    }

    /** An answer as the host script takes it: an id, or nothing. */
    public static JsonObject toJson(Resolution resolution) {
        if (resolution instanceof Resolution.Found found) {
            return new JsonObject().put("id", found.id().toString());
        }
        if (resolution instanceof Resolution.External external) {
            return new JsonObject().put("id", external.url()).put("external", true);
        }
        return resolution instanceof Resolution.Public file
                ? new JsonObject().put("id", file.path())
                : new JsonObject();
    }

    public Future<Answers> resolve(LiveConfig config, Questions batch) {
        return bus.request(ResolveMessages.RESOLVE, batch).compose(own -> {
            List<Integer> crossing = new ArrayList<>();
            var questions = new JsonArray();
            for (int i = 0; i < batch.questions().size(); i++) {
                Question question = batch.questions().get(i);
                Resolution resolution = own.answers().get(i).resolution();
                if (concernsPlugins(question, resolution)) {
                    crossing.add(i);
                    questions.add(new JsonObject()
                            .put("source", question.specifier())
                            .put("importer", question.importer().toString())
                            .put("builtIn", toJson(resolution)));
                }
            }
            return crossing.isEmpty()
                    ? Future.succeededFuture(own)
                    : config.call("plugins/resolve.resolveAll", new JsonObject().put("questions", questions))
                            .map(reply -> merged(own, crossing, reply.getJsonArray("answers")));
        });
    }

    private boolean concernsPlugins(Question question, Resolution own) {
        String specifier = question.specifier();
        boolean unresolved = own instanceof Resolution.Missing || own instanceof Resolution.NodeBuiltIn;
        // Hooks see a specifier after its alias, which the engine applies.
        boolean aliased = specifier.contains("/@id/")
                || aliases.stream().anyMatch(alias -> alias.matcher(specifier).find());
        return Stream.concat(before.stream(), unresolved ? after.stream() : Stream.empty())
                .anyMatch(filter -> aliased || filter.passes(specifier));
    }

    private Answers merged(Answers own, List<Integer> crossing, JsonArray given) {
        List<Answer> answers = new ArrayList<>(own.answers());
        for (int i = 0; i < crossing.size(); i++) {
            JsonObject answer = given.getJsonObject(i);
            if (answer != null) {
                List<Path> lookups =
                        new ArrayList<>(answers.get(crossing.get(i)).lookups());
                answer.getJsonArray("files").forEach(file -> lookups.add(Path.of(file.toString())));
                answers.set(crossing.get(i), new Answer(resolutionOf(answer), List.copyOf(lookups)));
            }
        }
        return new Answers(answers);
    }

    private Resolution resolutionOf(JsonObject answer) {
        if (answer.containsKey("problem")) {
            return new Resolution.Missing(answer.getString("problem"), answer.getString("fix"));
        }
        if (answer.getBoolean("external", false)) {
            return new Resolution.External(answer.getString("id"));
        }
        ModuleId id = ModuleId.parse(answer.getString("id"));
        if (id.isFile() && !Files.exists(id.file())) {
            Path fromRoot = Path.of(settings.root() + id.path());
            return new Resolution.Found(
                    Files.isRegularFile(fromRoot) ? ModuleId.of(fromRoot).withQuery(id.query()) : id);
        }
        return new Resolution.Found(id);
    }
}
