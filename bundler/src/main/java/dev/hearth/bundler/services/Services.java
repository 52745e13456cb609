package dev.hearth.bundler.services;

import static java.util.Objects.requireNonNull;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.linking.services.ServiceCalls;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.diagnostic.Terminal;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reuse;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.settings.BuildOptions.Computed;
import dev.hearth.protocol.settings.ConfigMessages;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.Future;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The other services as one build calls them. It notes all that they read, for a build that watches. */
public final class Services {
    private final Bus bus;
    private final Esbuild esbuild;
    private final Terminal terminal;
    private final Scope scope;
    private final ServiceCalls calls;
    private final Set<Path> assets = new HashSet<>();
    private final List<Reads> reads = new ArrayList<>();
    private final List<CompletableFuture<?>> chores = new ArrayList<>();
    private volatile boolean isRepeatable = true;

    public Services(Bus bus, Esbuild esbuild, Terminal terminal, Settings settings) {
        this.bus = bus;
        this.esbuild = esbuild;
        this.terminal = terminal;
        this.scope = new Scope(System.nanoTime(), settings);
        this.calls = new ServiceCalls(bus, () -> scope);
    }

    public Settings settings() {
        return scope.settings();
    }

    public BuildOptions options() {
        return requireNonNull(settings().build().checked(), "these are not the settings of a build");
    }

    public Path root() {
        return settings().root();
    }

    public String nameOf(Path file) {
        return FilePaths.relative(root(), file);
    }

    public Esbuild esbuild() {
        return esbuild;
    }

    public Terminal terminal() {
        return terminal;
    }

    public Bus bus() {
        return bus;
    }

    /** Runs a chore beside the rest of the build, which waits for it only at its end. */
    public void inBackground(Runnable chore) {
        chores.add(CompletableFuture.runAsync(chore, task -> new Thread(task, "build-chore").start()));
    }

    public void awaitChores() {
        chores.forEach(CompletableFuture::join);
    }

    public void noteAsset(Path file) {
        assets.add(file);
        noteReads(List.of(file));
    }

    /** The files other than modules whose content is in the output: assets, and the parts of stylesheets. */
    public Stream<Path> includedFiles() {
        Stream<Path> sheets = reads.stream()
                .flatMap(some -> some.files().stream())
                .filter(file -> FileKinds.STYLES.contains(FilePaths.extension(file.toString())));
        return Stream.concat(assets.stream(), sheets);
    }

    public void noteReads(Reads more) {
        reads.add(more);
    }

    public void noteReads(List<Path> files) {
        reads.add(new Reads(files, List.of()));
    }

    public Reads reads() {
        Set<Path> files = new LinkedHashSet<>();
        Set<Path> folders = new LinkedHashSet<>();
        for (Reads some : reads) {
            files.addAll(some.files());
            folders.addAll(some.folders());
        }
        return new Reads(List.copyOf(files), List.copyOf(folders));
    }

    /** Gives the text of a module that has no file. */
    public void setInlineText(ModuleId id, String text) {
        calls.setInlineText(id, text);
    }

    public Future<List<CompiledModule>> compile(List<ModuleId> ids) {
        return calls.compile(ids).map(modules -> {
            if (modules.stream().anyMatch(module -> module.reuse() != Reuse.FREE)) {
                isRepeatable = false;
            }
            return modules;
        });
    }

    /** False once a module has gone through code that may give another result for the same files. */
    public boolean isRepeatable() {
        return isRepeatable;
    }

    public List<String> sourceMaps(List<ModuleId> ids) {
        return calls.sourceMaps(ids).await();
    }

    public Future<List<Answer>> resolve(List<Question> questions) {
        return calls.resolve(questions);
    }

    public List<ResolveMessages.Tsconfig> tsconfigs(List<ModuleId> ids) {
        var questions = new ResolveMessages.TsconfigQuestions(
                scope, ids.stream().map(ModuleId::file).toList());
        return ids.isEmpty()
                ? List.of()
                : bus.request(ResolveMessages.TSCONFIG, questions).await().answers();
    }

    /** Calls a function of the config. */
    public @Nullable Object call(String function, JsonArray arguments) {
        var call = new ConfigMessages.Call(function, arguments.encode());
        return Json.decodeValue(bus.request(ConfigMessages.CALL, call).await().json());
    }

    public String compute(Computed option, Object... arguments) {
        String function = option.function();
        return function == null ? option.text() : Objects.toString(call(function, JsonArray.of(arguments)), "");
    }

    public JsonObject callPlugins(ScriptMessages.Entry entry, String subject, JsonObject arguments) {
        return calls.callPlugins(entry, subject, arguments).await();
    }

    public Future<JsonObject> callCompilers(ScriptMessages.Entry entry, String subject, JsonObject arguments) {
        var call = new ScriptMessages.Call(scope, entry, subject, ScriptMessages.JsonText.of(arguments));
        return bus.request(ScriptMessages.CALL_COMPILERS, call).map(ScriptMessages.JsonText::object);
    }
}
