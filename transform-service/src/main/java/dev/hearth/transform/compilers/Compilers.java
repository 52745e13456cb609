package dev.hearth.transform.compilers;

import static java.util.Objects.requireNonNull;

import dev.hearth.engines.script.Engines;
import dev.hearth.engines.script.OnDemandEngine;
import dev.hearth.engines.script.ScriptException;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.Inputs;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.transform.TransformMessages;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Runs compilers in an engine, through the cache. The engine starts with the first miss and stops when left idle. */
public final class Compilers {
    private static final String VERSION = StepVersions.of("compilers");

    private static final Duration IDLE_LIMIT = Duration.ofMinutes(5);

    private final Bus bus;
    private final Terminal terminal;
    private final OnDemandEngine engine;
    private final Map<Integer, Task> tasks = new HashMap<>();
    private final Map<String, Assistant> assistants = new HashMap<>();
    private final Map<String, String> observedInputs = new HashMap<>();
    private final Set<ModuleId> observedModules = new HashSet<>();
    private boolean areInputsMixed;
    private int lastToken;

    /** Answers one kind of question from a running compiler, and adds what it reads to the task. */
    public interface Assistant {
        Future<JsonObject> answer(JsonObject question, Task task);
    }

    public Compilers(Vertx vertx, Bus bus, Engines engines, Terminal terminal) {
        this.bus = bus;
        this.terminal = terminal;
        this.engine = new OnDemandEngine(vertx, () -> engines.start(Map.of("assist", this::assist)), IDLE_LIMIT);
    }

    public void offer(String need, Assistant assistant) {
        assistants.put(need, assistant);
    }

    public Future<JsonObject> assist(JsonObject question) {
        Task task = requireNonNull(tasks.get(question.getInteger("token")), "the compiler has finished");
        return requireNonNull(assistants.get(question.getString("need"))).answer(question, task);
    }

    /** For work that is no module's, whose caller does its own caching. */
    public Future<ScriptMessages.JsonText> callScript(ScriptMessages.Call call) {
        return engine.call(call.entry().function(), call.arguments().object())
                .map(ScriptMessages.JsonText::of)
                .recover(failure -> Future.failedFuture(ScriptException.explained(failure, call.subject(), "")));
    }

    public TransformMessages.Observed observed() {
        return new TransformMessages.Observed(Map.copyOf(observedInputs), areInputsMixed, Set.copyOf(observedModules));
    }

    public void stop() {
        engine.stop();
    }

    /** The output has a source map only if the job wants one, as few are ever looked at. */
    public Future<StepOutput> run(Compiler compiler, CompilerOptions options, Source input, Job job) {
        var folders = new JsonObject();
        var versions = new StringBuilder(VERSION);
        for (String name : compiler.packages()) {
            InstalledPackage found = job.session()
                    .remember(
                            List.of(name, compiler.providers()),
                            InstalledPackage.class,
                            () -> InstalledPackage.find(
                                    name, compiler.providers(), job.settings().root()));
            folders.put(name, found.require(job).toString());
            versions.append(", ").append(name).append(' ').append(found.version());
        }
        Supplier<Future<StepOutput>> run = () -> call(compiler, options, folders, input, job);
        Digest digest = Digest.ofParts(
                options.digest().hex(), input.language(), job.settings().nodeEnv(), Boolean.toString(job.wantsMaps()));
        if (!options.live()) {
            return job.cached(compiler.name(), versions.toString(), input, digest, run);
        }
        // Options that are functions count by the config's text.
        Digest withConfig =
                Digest.ofParts(digest.hex(), job.settings().plugins().configKey());
        return job.cached(compiler.name(), versions.toString(), input, withConfig, run);
    }

    private Future<StepOutput> call(
            Compiler compiler, CompilerOptions options, JsonObject folders, Source input, Job job) {
        int token = ++lastToken;
        var task = new Task(job);
        task.noteInput(input.code());
        var request = new JsonObject()
                .put("compiler", compiler.name())
                .put("token", token)
                .put("epoch", job.session().scope().epoch())
                .put("root", job.settings().root().toString())
                .put(
                        "file",
                        job.id().isFile() ? job.id().path() : job.settings().root() + "/" + job.name())
                .put("name", job.name())
                .put("code", input.code())
                .put("language", input.language())
                .put("wantsMap", job.wantsMaps())
                .put("live", options.live())
                .put("packages", folders)
                .put("options", options.json());
        tasks.put(token, task);
        Future<JsonObject> reply = options.live()
                ? ScriptMessages.call(bus, job.session().scope(), ScriptMessages.Entry.COMPILE, job.name(), request)
                : engine.call(ScriptMessages.Entry.COMPILE.function(), request);
        return reply.onComplete(done -> tasks.remove(token)).map(answer -> outputOf(answer, input, task));
    }

    private StepOutput outputOf(JsonObject answer, Source input, Task task) {
        Job job = task.job();
        answer.getJsonObject("reads")
                .forEach(read -> task.read(
                        Path.of(read.getKey()),
                        FileFact.Kind.valueOf(read.getValue().toString())));
        JsonObject fault = answer.getJsonObject("fault");
        if (fault != null) {
            Diagnostic found = new ScriptException(fault, job.settings().root()).in(job.name(), input.code());
            Place place = found.place();
            throw place.file().equals(job.name()) && place.line() > 0
                    ? job.faultAt(input, place.line(), place.column(), 1, found.problem(), found.fix())
                    : new DiagnosticException(found);
        }
        answer.getJsonArray("warnings").forEach(warning -> terminal.warnOnce(job.name() + ": " + warning));
        JsonObject inputs = answer.getJsonObject("observedInputs");
        if (inputs != null) {
            task.markObserved();
            observedModules.add(job.id());
            areInputsMixed |= !Inputs.merge(observedInputs, Inputs.from(inputs, System.getenv()));
        } else if (!answer.getBoolean("repeatable")) {
            task.markUnrepeatable();
        }
        return task.output(answer.getString("code"), answer.getString("map", ""), answer.getString("details", ""));
    }
}
