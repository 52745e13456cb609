package dev.hearth.gateway.pack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.hearth.gateway.graph.ModuleNode;
import dev.hearth.gateway.graph.Target;
import dev.hearth.gateway.http.Replies;
import dev.hearth.gateway.link.Linker;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ScriptText;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The requests of a packed page. {@code run} stands in for one of its module scripts, {@code load} brings what a lazy
 * route or a hot update lacks, and both name the immutable {@code packs/} that hold the code.
 */
public final class PackRoutes {
    public static final String RUN = ModuleUrls.OWN + "run.js";
    public static final String LOAD = ModuleUrls.OWN + "load.js";
    public static final String PACKS = ModuleUrls.OWN + "packs/";
    /** Below this, a second round trip would cost more than the browser's cache could save. */
    private static final int INLINE_BYTES = 64 << 10;

    private final PackedSite site;
    private final Linker linker;

    public PackRoutes(PackedSite site) {
        this.site = site;
        this.linker = site.linker();
    }

    /** Every script of a page names the same packs, so what they share is sent once. */
    public static String runUrl(ModuleUrls urls, List<ModuleId> pageModules, int index) {
        var url = new StringBuilder(urls.under(RUN)).append("?run=").append(index);
        pageModules.forEach(id -> url.append("&m=").append(URLEncoder.encode(urls.of(id), UTF_8)));
        return url.toString();
    }

    /** The same, for a page that loads these packs by tags of its own. */
    public static String runUrl(ModuleUrls urls, List<ModuleId> pageModules, int index, List<String> taggedPacks) {
        return runUrl(urls, pageModules, index)
                + (taggedPacks.isEmpty() ? "" : "&tagged=" + String.join(".", taggedPacks));
    }

    public static String packUrl(ModuleUrls urls, String name) {
        return urls.under(PACKS + name + ".js");
    }

    public Future<?> run(RoutingContext context) {
        List<String> requested = context.queryParam("m");
        List<ModuleNode> entries = List.copyOf(modulesAt(requested).values());
        int index = context.queryParam("run").stream()
                .filter(text -> text.matches("\\d{1,4}"))
                .mapToInt(Integer::parseInt)
                .sum();
        if (index >= requested.size()) {
            Replies.refuse(context, 400, "The query must name the page's modules, and which of them to run.");
            return Future.succeededFuture();
        }
        Future<String> loading = site.resumption()
                .importsFor(requested)
                .compose(saved -> saved.map(Future::succeededFuture)
                        .orElseGet(() -> deliveryFor(entries).map(Delivery::imports)));
        return loading.onSuccess(imports -> {
            // Only a browser will say when the page has run.
            if ("script".equals(context.request().getHeader("sec-fetch-dest"))) {
                site.watches().holdForFirstPage();
            }
            String runs = Stream.concat(
                            site.preamble().stream().map(linker.urls()::of), Stream.of(requested.get(index)))
                    .map(ScriptText::quote)
                    .collect(joining(", "));
            String script = withoutTagged(imports, context) + "const pending = $packs$.run([" + runs
                    + "]);\nif (pending) await pending;\n";
            Replies.revalidated(context, Replies.SCRIPT, script);
        });
    }

    private String withoutTagged(String imports, RoutingContext context) {
        return context.queryParam("tagged").stream()
                .flatMap(names -> Stream.of(names.split("\\.")))
                .reduce(imports, (script, name) -> script.replace(importOf(name), ""));
    }

    /** A reload with nothing changed is the commonest request of all, and need not walk the graph. */
    public Future<Delivery> deliveryFor(List<ModuleNode> entries) {
        Packs packs = site.packs();
        return packs.recall(entries, site.graph().state())
                .map(Future::succeededFuture)
                .orElseGet(() -> site.crawl(entries).map(modules -> {
                    List<Pack> split = packs.split(modules);
                    var delivery = new Delivery(
                            split.stream().map(Pack::name).toList(), importsOf(split) + externalsOf(modules));
                    packs.remember(entries, site.graph().state(), delivery);
                    return delivery;
                }));
    }

    /** With {@code alone}, the modules come without what they import. {@code have} names modules loaded before. */
    public Future<?> load(RoutingContext context) {
        if (context.queryParams().contains("expected")) {
            return loadExpected(context);
        }
        Map<String, ModuleNode> wanted = modulesAt(context.queryParam("m"));
        boolean isAlone = context.queryParams().contains("alone");
        Future<Set<ModuleNode>> found = isAlone
                ? site.crawler().crawlNew(wanted.values()).map(unused -> new HashSet<>(wanted.values()))
                : site.crawl(wanted.values())
                        .compose(modules -> site.crawl(
                                        modulesAt(context.queryParam("have")).values())
                                .map(present -> without(modules, present, wanted.values())));
        return found.onSuccess(modules -> {
            String rest = externalsOf(modules) + aliasesOf(wanted);
            Pack whole = site.packs().whole(modules);
            String script = whole.size() <= INLINE_BYTES || isAlone
                    ? inlined(whole, takingOf(List.of(whole.name())) + rest)
                    : importsOf(site.packs().split(modules)) + rest;
            Replies.revalidated(context, Replies.SCRIPT, script);
        });
    }

    /**
     * For modules that are still being compiled after an edit. The page may never take them, so they are defined only
     * when it calls the script's function, and one that is broken or gone is left out without a trace.
     */
    private Future<?> loadExpected(RoutingContext context) {
        List<ModuleNode> expected = context.queryParam("m").stream()
                .flatMap(url -> site.moduleAt(url).flatMap(site.graph()::find).stream())
                .toList();
        return site.crawler().crawlNew(expected).onSuccess(loaded -> {
            Set<ModuleNode> whole = new HashSet<>(expected);
            whole.removeIf(node ->
                    linker.faultOf(node) != null || site.graph().find(node.id()).orElse(null) != node);
            Pack pack = site.packs().whole(whole);
            String taking = "export default () => { " + takingOf(List.of(pack.name())) + "};\n";
            Replies.revalidated(context, Replies.SCRIPT, inlined(pack, taking + externalsOf(whole)));
        });
    }

    /** The name ends in {@code .js} or {@code .map}. */
    public Future<?> pack(RoutingContext context, String name) {
        String stem = name.replaceFirst("\\.(js|map)$", "");
        if (name.endsWith(".map")) {
            return site.resumption().catchUp().compose(loaded -> map(context, stem));
        }
        Optional<Buffer> own = bodyOf(stem);
        return (own.isPresent()
                        ? Future.succeededFuture(own)
                        : site.resumption().pack(stem))
                .onSuccess(body -> body.ifPresentOrElse(
                        found -> Replies.immutable(context, Replies.SCRIPT, found), () -> refuseUnknownPack(context)));
    }

    private Future<?> map(RoutingContext context, String name) {
        Optional<Pack> pack = site.packs().find(name);
        if (pack.isEmpty()) {
            refuseUnknownPack(context);
            return Future.succeededFuture();
        }
        return new PackMap(site)
                .of(pack.get())
                .onSuccess(map -> Replies.revalidated(context, Replies.JSON, map.encode()));
    }

    private static void refuseUnknownPack(RoutingContext context) {
        Replies.refuse(context, 404, "This pack is from before a restart. Reload the page.");
    }

    public Optional<Buffer> bodyOf(String name) {
        return site.packs().find(name).map(pack -> pack.body(endOf(name)));
    }

    private static Set<ModuleNode> without(
            Set<ModuleNode> modules, Set<ModuleNode> present, Collection<ModuleNode> kept) {
        Set<ModuleNode> lacking = new HashSet<>(modules);
        lacking.removeIf(present::contains);
        lacking.addAll(kept);
        return lacking;
    }

    /** A URL that names no module that may be served is left out, and the runtime hands it to the browser. */
    private Map<String, ModuleNode> modulesAt(List<String> urls) {
        Map<String, ModuleNode> modules = new LinkedHashMap<>();
        urls.forEach(url ->
                site.moduleAt(url).ifPresent(id -> modules.put(url, site.graph().requested(id))));
        return modules;
    }

    private String importsOf(List<Pack> packs) {
        return importsOfNames(packs.stream().map(Pack::name).toList());
    }

    /** The start of a delivery's script. */
    public String importsOfNames(List<String> packs) {
        return packs.stream().map(this::importOf).collect(joining()) + takingOf(packs);
    }

    private String importOf(String pack) {
        return "import " + ScriptText.quote(packUrl(linker.urls(), pack)) + ";\n";
    }

    private static String takingOf(List<String> packs) {
        return packs.stream().map(ScriptText::quote).collect(joining(", ", "$packs$.take([", "]);\n"));
    }

    /** Modules from other servers are loaded by the browser, and handed to the runtime. */
    private String externalsOf(Set<ModuleNode> modules) {
        Set<String> urls = new TreeSet<>();
        for (ModuleNode node : modules) {
            for (int i = 0; i < node.targets().size(); i++) {
                if (node.targets().get(i) instanceof Target.External external
                        && node.syntax().references().get(i).kind().isStatic()) {
                    urls.add(ScriptText.quote(external.url()));
                }
            }
        }
        var script = new StringBuilder(
                "import * as $packs$ from " + ScriptText.quote(linker.client().url("packs.js")) + ";\n");
        for (String url : urls) {
            String name = "$external" + script.length();
            script.append("import * as " + name + " from " + url + "; $packs$.provide(" + url + ", " + name + ");\n");
        }
        return script.toString();
    }

    private String aliasesOf(Map<String, ModuleNode> wanted) {
        var script = new StringBuilder();
        wanted.forEach((asked, node) -> {
            String own = linker.urls().of(node.id());
            if (!own.equals(asked)) {
                script.append("$packs$.alias(" + ScriptText.quote(asked) + ", " + ScriptText.quote(own) + ");\n");
            }
        });
        return script.toString();
    }

    private String inlined(Pack pack, String rest) {
        return pack.body(Packs.footerOf(pack.name()) + rest + mapComment(pack.name()))
                .toString();
    }

    /** What follows a pack's last module. */
    public String endOf(String name) {
        return Packs.footerOf(name) + mapComment(name);
    }

    private String mapComment(String name) {
        return "//# sourceMappingURL=" + linker.urls().under(PACKS + name + ".map") + "\n";
    }
}
