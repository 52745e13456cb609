package dev.hearth.bundler.graph;

import static java.util.Objects.requireNonNull;

import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Sheet;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.resolve.ResolvedReferences;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Every module that the entries need, packages too, compiled and resolved by the services of the dev server. Batches
 * are taken in the order in which they were sent, so the graph never depends on which finished first.
 */
public final class BuildGraph {
    private static final int BATCH = 96;
    private static final int BATCHES_IN_FLIGHT = 3;
    private static final int LARGE_BYTES = 200_000;
    private static final String PACKAGES = "node_modules/";

    private final Services services;
    private final Manifests manifests;
    private final Targets targets;
    private final Map<ModuleId, BuildModule> modules = new LinkedHashMap<>();
    private final Map<String, BuildModule> byKey = new HashMap<>();
    private final Set<String> lowerCaseKeys = new HashSet<>();
    private final Barrels barrels;
    private final DirectScripts directScripts;
    private final Set<BuildModule> needed = new LinkedHashSet<>();
    /** Needed, but with imports that have yet to be followed. */
    private final Deque<BuildModule> unfollowed = new ArrayDeque<>();

    private final Set<BuildModule> askedFor = new HashSet<>();
    private final Deque<BuildModule> waiting = new ArrayDeque<>();
    /** Each goes alone and is taken after the batches, which would otherwise wait for it with a core idle. */
    private final Deque<BuildModule> waitingLarge = new ArrayDeque<>();

    private @Nullable Consumer<List<BuildModule>> parsedListener;
    private int loaded;

    private record Batch(List<CompiledModule> modules, List<Answer> answers) {}

    /** Told of each batch. The total grows as imports are found. */
    public interface Progress {
        void reached(int done, int total);
    }

    public BuildGraph(Services services) {
        this(services, false);
    }

    public BuildGraph(Services services, boolean allowsDirectScripts) {
        this.services = services;
        this.manifests = new Manifests(services);
        this.targets = new Targets(services, manifests, this::moduleFor);
        this.barrels = new Barrels(manifests, this::fetch);
        this.directScripts = new DirectScripts(services, manifests, allowsDirectScripts);
    }

    public Manifests manifests() {
        return manifests;
    }

    public boolean hasDirectScripts() {
        return modules.values().stream().anyMatch(BuildModule::isDirect);
    }

    public Collection<BuildModule> modules() {
        return needed;
    }

    public @Nullable BuildModule withKey(String key) {
        return byKey.get(key);
    }

    /** It is empty until the next {@link #load}. */
    public BuildModule add(ModuleId id) {
        BuildModule module = moduleFor(id);
        need(module);
        return module;
    }

    public BuildModule addPageEntry(Path page, List<BuildModule> imported) {
        BuildModule entry = create(ModuleId.of(page));
        entry.fillWithImports(imported);
        need(entry);
        return entry;
    }

    /** For a page's reference, which comes with the question that resolves it. */
    public Target follow(Reference reference, Question question) {
        List<Answer> answers = services.resolve(List.of(question)).await();
        Target target =
                targetsOf(question.importer(), List.of(reference), answers).get(0);
        need(target);
        return target;
    }

    /** An entry that a config or a plugin names, by a path from the root or by any specifier. */
    public BuildModule addEntry(String specifier) {
        Path file = services.root().resolve(specifier.replace("\0", ""));
        services.noteReads(List.of(file.normalize()));
        String written = Files.isRegularFile(file) ? FilePaths.slashed(file) : specifier;
        var question =
                new Question(written, ModuleId.of(services.root().resolve("index.html")), ResolveMessages.Kind.IMPORT);
        Answer answer = services.resolve(List.of(question)).await().get(0);
        services.noteReads(answer.lookups());
        if (answer.resolution() instanceof Resolution.Found found) {
            return add(found.id());
        }
        throw new DiagnosticException(
                specifier, "the build has this as an entry, and it cannot be found", "correct its path in the config.");
    }

    /** Returns once all that has been added, and all that it imports, is loaded. */
    public void load(Progress progress) {
        Deque<Future<Batch>> inFlight = new ArrayDeque<>();
        Deque<Future<Batch>> slow = new ArrayDeque<>();
        List<Future<Batch>> apart = new ArrayList<>();
        List<Collection<?>> queues = List.of(waiting, waitingLarge, inFlight, slow, apart);
        for (followImports(); !queues.stream().allMatch(Collection::isEmpty); followImports()) {
            if (parsedListener != null) {
                sendVirtualModules(apart);
            }
            while (slow.size() < BATCHES_IN_FLIGHT && !waitingLarge.isEmpty()) {
                slow.add(send(List.of(waitingLarge.remove().id())));
            }
            while (inFlight.size() < BATCHES_IN_FLIGHT && !waiting.isEmpty()) {
                inFlight.add(sendBatch());
            }
            Future<Batch> next = inFlight.isEmpty() ? slow.poll() : inFlight.remove();
            Batch batch = next == null ? takeFirstToFinish(apart) : next.await();
            batch.modules().forEach(module -> services.noteReads(module.reads()));
            Iterator<Answer> answers = batch.answers().iterator();
            batch.modules().forEach(module -> fill(module, answers));
            loaded += batch.modules().size();
            progress.reached(loaded, askedFor.size());
        }
    }

    /** The listener hears of modules as their imports become known, while others are still loading. */
    public void onParsed(Consumer<List<BuildModule>> listener) {
        parsedListener = listener;
    }

    /** A plugin that hears of parsed modules may wait for them in its load hook, so each of its modules goes alone. */
    private void sendVirtualModules(List<Future<Batch>> apart) {
        waiting.removeIf(module -> !module.id().isFile() && apart.add(send(List.of(module.id()))));
    }

    private static Batch takeFirstToFinish(List<Future<Batch>> batches) {
        Promise<Future<Batch>> first = Promise.promise();
        batches.forEach(batch -> batch.onComplete(done -> first.tryComplete(batch)));
        Future<Batch> finished = first.future().await();
        batches.remove(finished);
        return finished.await();
    }

    /** Gives a stylesheet the finished text that a plugin has made for it. False if the build has no such sheet. */
    public boolean replaceSheet(ModuleId id, String css) {
        BuildModule module = modules.get(id);
        if (module == null || module.sheet() == null) {
            return false;
        }
        ModuleId finished = id.plus(ModuleId.FINISHED_STYLE);
        BuildModule replacement = moduleFor(finished);
        services.setInlineText(finished, css);
        Batch batch = send(List.of(finished)).await();
        fill(batch.modules().get(0), batch.answers().iterator());
        module.takeSheetOf(replacement);
        return true;
    }

    /** Adds finished text to the end of a stylesheet. False if the build has no such sheet. */
    public boolean extendSheet(ModuleId id, String css) {
        BuildModule module = modules.get(id);
        return module != null && module.extendSheet(css);
    }

    private BuildModule moduleFor(ModuleId id) {
        BuildModule known = modules.get(id);
        return known != null ? known : create(id);
    }

    private void need(BuildModule module) {
        if (needed.add(module)) {
            unfollowed.add(module);
            fetch(module);
        }
    }

    private void need(Target target) {
        if (target instanceof Target.Module imported) {
            need(imported.module());
        } else if (target instanceof Target.Stylesheet sheet) {
            need(sheet.module());
        } else if (target instanceof Target.Worker worker) {
            need(worker.module());
        }
    }

    private void fetch(BuildModule module) {
        if (!module.isCompiled() && askedFor.add(module)) {
            (isLarge(module.id()) ? waitingLarge : waiting).add(module);
        }
    }

    private static boolean isLarge(ModuleId id) {
        return id.isFile() && id.isInPackage() && id.file().toFile().length() > LARGE_BYTES;
    }

    /** As far as the modules that are compiled allow. */
    private void followImports() {
        List<BuildModule> blocked = new ArrayList<>();
        List<BuildModule> parsed = new ArrayList<>();
        while (!unfollowed.isEmpty()) {
            BuildModule module = unfollowed.remove();
            if (module.isCompiled() && barrels.bypassIn(module)) {
                module.targets().forEach(this::need);
                parsed.add(module);
            } else {
                blocked.add(module);
            }
        }
        unfollowed.addAll(blocked);
        if (parsedListener != null && !parsed.isEmpty()) {
            parsedListener.accept(parsed);
        }
    }

    private Future<Batch> sendBatch() {
        List<ModuleId> ids = new ArrayList<>();
        while (ids.size() < BATCH && !waiting.isEmpty()) {
            ids.add(waiting.remove().id());
        }
        return send(ids);
    }

    private Future<Batch> send(List<ModuleId> ids) {
        Map<ModuleId, CompiledModule> direct = directScripts.read(ids);
        direct.keySet().forEach(id -> requireNonNull(modules.get(id)).markDirect());
        return services.compile(
                        ids.stream().filter(id -> !direct.containsKey(id)).toList())
                .compose(others -> {
                    List<CompiledModule> compiled = new ArrayList<>(direct.values());
                    compiled.addAll(others);
                    List<Question> questions = new ArrayList<>();
                    for (CompiledModule module : compiled) {
                        ResolvedReferences.ask(module.id(), module.syntax().references(), questions);
                        ResolvedReferences.ask(module.id(), urlsOf(module), questions);
                    }
                    return services.resolve(questions).map(answers -> new Batch(compiled, answers));
                });
    }

    private void fill(CompiledModule module, Iterator<Answer> answers) {
        Diagnostic fault = module.fault();
        if (fault != null) {
            throw new DiagnosticException(fault);
        }
        List<Reference> references = module.syntax().references();
        List<Target> ofCode = targetsOf(module.id(), references, ResolvedReferences.take(references, answers));
        List<Target> ofSheet = targetsOf(module.id(), urlsOf(module), ResolvedReferences.take(urlsOf(module), answers));
        requireNonNull(modules.get(module.id())).fill(module, ofCode, ofSheet);
    }

    private List<Target> targetsOf(ModuleId importer, List<Reference> references, List<Answer> answers) {
        List<Target> found = new ArrayList<>(references.size());
        for (int i = 0; i < references.size(); i++) {
            services.noteReads(answers.get(i).lookups());
            found.add(targets.of(references.get(i), answers.get(i).resolution(), importer));
        }
        return found;
    }

    private static List<Reference> urlsOf(CompiledModule module) {
        Sheet sheet = module.sheet();
        return sheet == null ? List.of() : sheet.urls();
    }

    private BuildModule create(ModuleId id) {
        String name = nameOf(id);
        String usual = plainStem(id.path()) + "-" + Integer.toUnsignedString(name.hashCode(), Character.MAX_RADIX);
        String key = usual;
        for (int n = 2; !lowerCaseKeys.add(key.toLowerCase(Locale.ROOT)); n++) {
            key = usual + "-" + n;
        }
        var module = new BuildModule(id, name, key);
        modules.put(id, module);
        byKey.put(key, module);
        return module;
    }

    /** How far above the root the packages lie is left out, and so is the root in the name of a virtual module. */
    private String nameOf(ModuleId id) {
        String path = id.relativeTo(services.root());
        String name = id.query().isEmpty() ? path : path + "?" + id.query();
        int packages = name.indexOf(PACKAGES);
        return (packages < 0 ? name : name.substring(packages)).replace(FilePaths.slashed(services.root()) + "/", "");
    }

    private static String plainStem(String path) {
        var stem = new StringBuilder();
        for (int i = path.lastIndexOf('/') + 1; i < path.length() && path.charAt(i) != '.' && stem.length() < 40; i++) {
            char c = path.charAt(i);
            stem.append(c < 128 && Character.isLetterOrDigit(c) ? c : '_');
        }
        return stem.isEmpty() ? "module" : stem.toString();
    }
}
