package dev.hearth.gateway.page;

import static java.util.Objects.requireNonNull;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.protocol.bus.Futures;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reads;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The pages that have been opened. Each is read anew for every request, and its modules are the graph's roots. */
public final class Pages {
    private final PageSite site;
    private final PageReader reader;
    private final Map<Path, PageReader.Read> opened = new HashMap<>();

    public Pages(PageSite site) {
        this.site = site;
        this.reader = new PageReader(site.services(), id -> site.gate().admitImport(id));
    }

    /** Answers at once, so that the browser starts on the page while its modules are still being loaded. */
    public Future<String> render(Path file, String position) {
        return open(file).compose(page -> PageWriter.write(site, page, position));
    }

    /** For a page that a plugin has made, in place of the file's own text. */
    public Future<String> render(Path file, String text, String position) {
        return open(file, () -> reader.parse(file, text)).compose(page -> PageWriter.write(site, page, position));
    }

    /** The file of a page that has been opened, by its decoded path from the root. */
    public Optional<Path> openedAt(String path) {
        return opened.keySet().stream()
                .filter(file ->
                        path.equals("/" + FilePaths.relative(site.settings().root(), file)))
                .findFirst();
    }

    /** Starts to load all that the page needs. */
    public Future<Page> open(Path file) {
        return open(file, () -> reader.read(file));
    }

    private Future<Page> open(Path file, Supplier<Future<PageReader.Read>> reading) {
        site.graph().forgetOldLookups();
        long since = site.services().epochStartMillis();
        return reading.get().map(read -> {
            site.watches().add(new Reads(read.lookups(), List.of()), since);
            PageReader.Read before = opened.put(file, read);
            if (before != null && differ(before.page(), read.page())) {
                release(before.page());
            }
            List<ModuleNode> roots = Stream.concat(
                            site.preamble().stream(),
                            read.page().modules().stream().map(Page.Use::id))
                    .filter(id -> !id.isFile() || site.gate().admitImport(id))
                    .map(site.graph()::root)
                    .toList();
            site.resumption()
                    .mayLoad()
                    .compose(now -> site.crawler().crawlNew(roots))
                    .onSuccess(loaded -> site.reportFaults());
            return read.page();
        });
    }

    /** Reads again the pages that these paths may have changed, and gives those that they did. */
    public Future<List<Path>> changedBy(Set<Path> paths) {
        List<Page> touched = opened.values().stream()
                .filter(read -> !Collections.disjoint(paths, read.lookups()))
                .map(PageReader.Read::page)
                .toList();
        return Futures.mapAll(
                        touched,
                        before -> open(before.file())
                                .map(now -> differ(before, now))
                                .otherwise(true))
                .map(changed -> IntStream.range(0, touched.size())
                        .filter(changed::get)
                        .mapToObj(i -> touched.get(i).file())
                        .toList());
    }

    public List<Diagnostic> faults() {
        return opened.values().stream()
                .flatMap(read -> read.page().faults().stream())
                .toList();
    }

    /** The scripts of pages that may never be opened, for the dependency scan. */
    public Future<List<ModuleId>> scriptsOf(List<Path> files) {
        List<Path> unopened =
                files.stream().filter(file -> !opened.containsKey(file)).toList();
        return Futures.mapAll(
                        unopened,
                        file -> reader.read(file)
                                .map(read -> read.page().scripts())
                                .otherwise(List.of()))
                .map(scripts -> scripts.stream().flatMap(List::stream).toList());
    }

    private static boolean differ(Page one, Page other) {
        return !one.html().equals(other.html())
                || !one.scripts().equals(other.scripts())
                || !one.styles().equals(other.styles());
    }

    /** What the page still loads becomes a root again straight after. */
    private void release(Page page) {
        for (Page.Use use : page.modules()) {
            boolean isOnAnotherPage = opened.values().stream()
                    .anyMatch(read -> read.page().modules().stream()
                            .anyMatch(other -> other.id().equals(use.id())));
            site.graph().find(use.id()).ifPresent(node -> {
                if (!isOnAnotherPage) {
                    site.graph().unroot(node);
                } else if (use.id().has("html-proxy")) {
                    site.graph().reload(node);
                }
            });
        }
    }

    /** Whether an opened page has a file's name in its text or in its inline styles. */
    public boolean mentions(Path file) {
        String name = String.valueOf(file.getFileName());
        return opened.values().stream()
                .flatMap(read -> Stream.concat(Stream.of(read.page().html()), read.page().styles().values().stream()))
                .anyMatch(text -> text.contains(name) || text.contains(UrlPaths.encode(name)));
    }

    /** The URLs of the pages that each fault concerns. One that may concern any page has no entry. */
    public Map<Diagnostic, Set<String>> faultScopes() {
        Map<Diagnostic, Set<String>> scopes = new HashMap<>();
        Map<ModuleId, Set<String>> pagesByRoot = new HashMap<>();
        opened.forEach((file, read) -> {
            String url = site.urls().ofAsset(ModuleId.of(file));
            read.page()
                    .faults()
                    .forEach(fault -> scopes.computeIfAbsent(fault, first -> new TreeSet<>())
                            .add(url));
            read.page()
                    .modules()
                    .forEach(use -> pagesByRoot
                            .computeIfAbsent(use.id(), first -> new TreeSet<>())
                            .add(url));
        });
        for (ModuleNode broken : opened.size() > 1 ? site.graph().broken() : List.<ModuleNode>of()) {
            List<ModuleId> roots = rootsAbove(broken);
            if (!roots.isEmpty() && pagesByRoot.keySet().containsAll(roots)) {
                Set<String> pages = scopes.computeIfAbsent(requireNonNull(broken.fault()), first -> new TreeSet<>());
                roots.forEach(root -> pages.addAll(pagesByRoot.get(root)));
            }
        }
        return scopes;
    }

    private static List<ModuleId> rootsAbove(ModuleNode node) {
        Set<ModuleNode> seen = new HashSet<>(Set.of(node));
        for (Deque<ModuleNode> pending = new ArrayDeque<>(seen); !pending.isEmpty(); ) {
            pending.pop().importers().stream().filter(seen::add).forEach(pending::push);
        }
        return seen.stream().filter(ModuleNode::isRoot).map(ModuleNode::id).toList();
    }
}
