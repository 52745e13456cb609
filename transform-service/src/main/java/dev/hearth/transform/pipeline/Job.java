package dev.hearth.transform.pipeline;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.cache.StepKey;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reuse;
import dev.hearth.protocol.module.Sheet;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.Settings;
import dev.hearth.protocol.sourcemap.SourceMap;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The compiling of one module. Steps reach the outside through it, so that it knows all that the module read. */
public final class Job {
    private final Session session;
    private final ModuleId id;
    private final String name;
    private final Set<Path> files = new LinkedHashSet<>();
    private final Set<Path> folders = new LinkedHashSet<>();
    private Reuse reuse = Reuse.FREE;
    private @Nullable Map<String, String> sharedInputs = Map.of();
    private boolean isReplay;
    private boolean isSurvey;
    private String loadedText = "";
    private boolean isWarmUp;
    private @Nullable JsonObject classNames;
    private @Nullable Sheet sheet;
    private boolean wantsMaps;
    private @Nullable StepTrace trace;
    private boolean hasUnmappedFault;
    private List<PluginSettings.Stage> stagesAhead = List.of(PluginSettings.Stage.values());
    private UnaryOperator<Diagnostic> relocation = UnaryOperator.identity();

    public Job(Session session, ModuleId id) {
        this.session = session;
        this.id = id;
        this.name = id.relativeTo(session.scope().settings().root());
    }

    /** A job for another module that this one is made from. */
    public Job sibling(ModuleId other) {
        var sibling = new Job(session, other);
        sibling.trace = trace;
        return sibling;
    }

    /** Compilers make source maps only when they are asked for. */
    public Job withMaps() {
        wantsMaps = true;
        return this;
    }

    /** Its steps are noted there. */
    public Job tracedBy(StepTrace notes) {
        trace = notes;
        return this;
    }

    /** Every step runs, with nothing stored or counted. */
    public Job asWarmUp() {
        isWarmUp = true;
        return this;
    }

    /** Hooks that keep state run even where their work is cached. */
    public Job asReplay() {
        isReplay = true;
        return this;
    }

    /** For a module that no page has asked for, of which plugins that gather need not hear. */
    public Job asSurvey() {
        isSurvey = true;
        return this;
    }

    public boolean isSurvey() {
        return isSurvey;
    }

    public boolean isReplay() {
        return isReplay;
    }

    /** How freely a later start may take the module as it is. */
    public Reuse reuse() {
        return reuse;
    }

    public void limitReuse(Reuse limit) {
        reuse = reuse.and(limit);
    }

    /** Takes over all that another job depended on, for a module that is made from that one's. */
    public void dependOn(Job other) {
        dependOnAll(other.reads());
        limitReuse(other.reuse);
        restOn(other.sharedInputs);
    }

    /** The lists of plugins' inputs that the module rests on, or null if it must stay on this machine. */
    public @Nullable Map<String, String> sharedInputs() {
        return sharedInputs;
    }

    /** Null stands for work that may hold a secret, or whose inputs are not all known. */
    public void restOn(@Nullable Map<String, String> lists) {
        if (lists == null || sharedInputs == null) {
            sharedInputs = null;
        } else if (!lists.isEmpty()) {
            sharedInputs = new HashMap<>(sharedInputs);
            sharedInputs.putAll(lists);
        }
    }

    public boolean wantsMaps() {
        return wantsMaps;
    }

    /** Whether a step has failed on compiled text, so that only a run with maps can tell the place that was typed. */
    public boolean hasUnmappedFault() {
        return hasUnmappedFault;
    }

    /** The plugins' stages that the module has yet to go through. */
    public List<PluginSettings.Stage> stagesAhead() {
        return stagesAhead;
    }

    public void passStagesThrough(PluginSettings.Stage last) {
        stagesAhead = Stream.of(PluginSettings.Stage.values())
                .filter(stage -> stage.compareTo(last) > 0)
                .toList();
    }

    /** Says that the module's text is a block of a larger file, so that faults are shown in that. */
    public void liesWithin(String fileText, int linesBefore) {
        relocation = fault -> {
            Place place = fault.place();
            var moved = new Place(name, place.line() + linesBefore, place.column());
            return place.line() == 0 || !place.file().equals(name)
                    ? fault
                    : Diagnostic.at(moved, fileText, 1, fault.problem(), fault.fix());
        };
    }

    public Diagnostic diagnose(Throwable failure) {
        return relocation.apply(Diagnostic.from(name, failure));
    }

    public void dependOnAll(Reads reads) {
        files.addAll(reads.files());
        folders.addAll(reads.folders());
    }

    public Session session() {
        return session;
    }

    public Settings settings() {
        return session.scope().settings();
    }

    public ModuleId id() {
        return id;
    }

    /** The module's path relative to the root, as messages and cache keys have it. */
    public String name() {
        return name;
    }

    public String nameOf(Path file) {
        return FilePaths.relative(settings().root(), file);
    }

    /** The text before any step, to which source maps lead. */
    public String loadedText() {
        return loadedText;
    }

    public void loaded(String text) {
        loadedText = text;
    }

    /** What a CSS module exports, kept aside while its CSS goes through further steps. */
    public Optional<JsonObject> classNames() {
        return Optional.ofNullable(classNames);
    }

    public void classNames(JsonObject description) {
        classNames = description;
    }

    /** In a build, a stylesheet's text, kept aside while its script goes through further steps. */
    public @Nullable Sheet sheet() {
        return sheet;
    }

    public void sheet(Sheet finished) {
        sheet = finished;
    }

    /** Call it before a read that may fail, so that mending that file compiles this module again. */
    public void dependOn(Path file) {
        files.add(file);
    }

    public void dependOnListing(Path folder) {
        folders.add(folder);
    }

    public Reads reads() {
        return new Reads(List.copyOf(files), List.copyOf(folders));
    }

    public Optional<String> readText(Path file) {
        dependOn(file);
        return TextFiles.read(file, nameOf(file));
    }

    public Future<Answer> resolve(String specifier, ModuleId importer, ResolveMessages.Kind kind) {
        return session.resolve(new ResolveMessages.Question(specifier, importer, kind))
                .onSuccess(answer -> files.addAll(answer.lookups()));
    }

    /** The {@code compilerOptions} in force for this module, as JSON. */
    public Future<String> compilerOptions() {
        if (!id.isFile()) {
            return Future.succeededFuture("{}");
        }
        return session.tsconfig(id.file()).map(tsconfig -> {
            files.addAll(tsconfig.lookups());
            Diagnostic fault = tsconfig.fault();
            if (fault != null) {
                throw new DiagnosticException(fault);
            }
            return tsconfig.compilerOptions();
        });
    }

    /**
     * Gives a step's output from the cache, or runs the step and stores it. This is the one place where keys are built.
     *
     * @param versions of the step's own code and of its compiler; see {@code StepVersions}
     * @param options all else that the output depends on, with nothing of this machine in it
     */
    public Future<StepOutput> cached(
            String step, String versions, Source input, Digest options, Supplier<Future<StepOutput>> run) {
        return cached(step, versions, input, options, SharedInputs.NONE, run);
    }

    /** The same, for a step whose outputs may name lists of inputs that they have in common. */
    public Future<StepOutput> cached(
            String step,
            String versions,
            Source input,
            Digest options,
            SharedInputs shared,
            Supplier<Future<StepOutput>> run) {
        if (isWarmUp) {
            return run.get();
        }
        var key = new StepKey(step, versions, name, Digest.of(input.code()), options, "");
        return session.cache()
                .through(key, input.shareable(), shared, run, trace)
                .onSuccess(output -> output.reads().forEach(this::dependOnRead));
    }

    /** Runs a step whose output is not stored, and counts its time. */
    public Future<StepOutput> uncached(String step, Supplier<Future<StepOutput>> run) {
        long started = System.nanoTime();
        Future<StepOutput> output =
                isWarmUp || isReplay ? run.get() : session.cache().uncached(step, name, run);
        StepTrace notes = trace;
        return notes == null ? output : output.andThen(done -> notes.add(step, null, started));
    }

    /** Stores a text under its own digest, for entries to refer to. */
    public void putText(String text) {
        session.cache().putText(text);
    }

    public Future<Optional<String>> getText(Digest digest) {
        return session.cache().getText(digest);
    }

    private void dependOnRead(Path path, FileFact.Kind kind) {
        if (kind == FileFact.Kind.EXISTENCE && Upwards.isPattern(path)) {
            Upwards.expand(path).forEach(files::add);
        } else {
            (kind == FileFact.Kind.LISTING ? folders : files).add(path);
        }
    }

    /** A fault at a line and column (from 1) of a step's input, shown at the place that was typed. */
    public DiagnosticException faultAt(Source input, int line, int column, int length, String problem, String fix) {
        hasUnmappedFault |= !wantsMaps && !input.code().equals(loadedText);
        var place = new Place(name, line, column);
        Optional<SourceMap.Mapping> origin =
                input.maps().isEmpty() ? Optional.empty() : input.sourceMap().find(line - 1, column - 1);
        return new DiagnosticException(
                origin.map(found -> new Place(name, found.sourceLine() + 1, found.sourceColumn() + 1))
                        .map(typed -> Diagnostic.at(typed, loadedText, length, problem, fix))
                        .orElseGet(() -> Diagnostic.at(place, input.code(), length, problem, fix)));
    }

    public DiagnosticException faultAt(Source input, int offset, int length, String problem, String fix) {
        Place place = Place.atOffset(name, input.code(), offset);
        return faultAt(input, place.line(), place.column(), length, problem, fix);
    }

    /**
     * Makes this a warm-up job.
     *
     * @deprecated use {@link #asWarmUp}
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public Job asRehearsal() {
        return asWarmUp();
    }
}
