package dev.hearth.bundler.render;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.bundle.Markers;
import dev.hearth.bundler.files.Assets;
import dev.hearth.bundler.files.Code;
import dev.hearth.bundler.files.Drafts;
import dev.hearth.bundler.files.Location;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.files.Urls;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.graph.Target;
import dev.hearth.bundler.services.ChunkWork;
import dev.hearth.bundler.services.Services;
import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.linking.style.LeadingRules;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.module.Sheet;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.sourcemap.Splice;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Joins the stylesheets of each chunk into one file, with their URLs leading into the output. */
public final class Stylesheets {
    private static final String VERSIONS = StepVersions.of("stylesheets") + ", esbuild " + Esbuild.VERSION;
    private static final Pattern MARKED_URL = Pattern.compile(Markers.URL + "(\\p{XDigit}+)_");

    private final Services services;
    private final Drafts drafts;
    private final Assets assets;
    private final Urls urls;
    private final Map<Chunk, String> filesByChunk = new HashMap<>();
    private final Map<BuildModule, String> ownFiles = new HashMap<>();
    private final Map<String, Set<String>> assetsByFile = new HashMap<>();
    private final Map<String, List<BuildModule>> sheetsByFile = new LinkedHashMap<>();
    private final Map<String, JsonObject> descriptions = new HashMap<>();
    private @Nullable String singleFile;

    Stylesheets(Services services, Drafts drafts, Assets assets, Urls urls) {
        this.services = services;
        this.drafts = drafts;
        this.assets = assets;
        this.urls = urls;
    }

    void collect(List<Chunk> chunks) {
        groupsOf(chunks).forEach((owner, sheets) -> {
            JsonObject description = OutputFile.describeAsset(
                    titleOf(owner) + ".css", services.options().cssCodeSplit() ? "" : "style.css");
            String name = assets.reserve(description.getString("name"), description, owner.identity() + " css");
            sheetsByFile.put(name, sheets);
            descriptions.put(name, description);
            if (services.options().cssCodeSplit()) {
                filesByChunk.put(owner, name);
            } else {
                singleFile = name;
            }
        });
        write();
    }

    /** Makes the files of the chunks' styles, and makes them again once a plugin has replaced a sheet. */
    public void write() {
        Map<String, String> texts = new LinkedHashMap<>();
        sheetsByFile.forEach((name, sheets) -> texts.put(name, joined(sheets, name)));
        minified(texts).forEach((name, css) -> add(name, css, requireNonNull(descriptions.get(name))));
    }

    /** The files that must apply before these chunks run. */
    public List<String> filesOf(Collection<Chunk> chunks) {
        return chunks.stream().map(filesByChunk::get).filter(Objects::nonNull).toList();
    }

    /** The one file that has all styles, if the build does not split them. */
    public Optional<String> singleFile() {
        return Optional.ofNullable(singleFile);
    }

    public Set<String> assetsOf(String file) {
        return assetsByFile.getOrDefault(file, Set.of());
    }

    /** For a sheet that is an entry, or is wanted by its URL. */
    String ownFileOf(BuildModule module, String title, boolean isEntry) {
        return ownFiles.computeIfAbsent(module, unused -> {
            JsonObject description = OutputFile.describeAsset(
                            title + ".css", module.id().relativeTo(services.root()))
                    .put("isEntry", isEntry);
            String name = assets.reserve(title + ".css", description, module.name());
            drafts.offer(name, () -> add(name, minified(name, joined(List.of(module), name)), description));
            return name;
        });
    }

    /** For a sheet that stays in its page. */
    public String textIn(String page, BuildModule module) {
        return minified(page, joined(List.of(module), page)).strip();
    }

    /** For a sheet that a script imports as text. */
    String expressionFor(BuildModule module) {
        String marked = linked(module, name -> Markers.URL + HexFormat.of().formatHex(name.getBytes(UTF_8)) + "_");
        return MARKED_URL
                .matcher(ScriptText.quote(minified(module.name(), marked).strip()))
                .replaceAll(url -> {
                    var file = new Location.File(new String(HexFormat.of().parseHex(url.group(1)), UTF_8));
                    return Matcher.quoteReplacement("\" + " + Markers.urlOf(file) + " + \"");
                });
    }

    private Map<Chunk, List<BuildModule>> groupsOf(List<Chunk> chunks) {
        Map<Chunk, List<BuildModule>> groups = new LinkedHashMap<>();
        for (Chunk chunk : chunks.stream()
                .flatMap(each -> each.closure().stream())
                .distinct()
                .toList()) {
            Chunk owner = services.options().cssCodeSplit() ? chunk : chunks.get(0);
            chunk.sheets()
                    .forEach(sheet -> groups.computeIfAbsent(owner, first -> new ArrayList<>())
                            .add(sheet));
        }
        return groups;
    }

    private String titleOf(Chunk owner) {
        BuildOptions.Library library = services.options().library();
        if (services.options().cssCodeSplit()) {
            return owner.title();
        }
        return library == null ? "style" : library.cssFileName();
    }

    /** The output is ASCII, and so needs no {@code @charset}. */
    private String joined(List<BuildModule> sheets, String file) {
        var rules = new StringBuilder();
        for (BuildModule sheet : sheets) {
            String css = linked(sheet, name -> {
                drafts.want(name);
                assetsByFile
                        .computeIfAbsent(file, first -> new LinkedHashSet<>())
                        .add(name);
                return urls.from(file, name);
            });
            rules.append(css).append('\n');
        }
        return LeadingRules.hoist(rules.toString());
    }

    private String linked(BuildModule module, UnaryOperator<String> urlOfFile) {
        Sheet sheet = module.sheet();
        if (sheet == null) {
            throw new DiagnosticException(
                    module.name(), "a plugin has made a script of this stylesheet", "import it from a script.");
        }
        var splice = new Splice(sheet.css());
        for (int i = 0; i < sheet.urls().size(); i++) {
            Reference url = sheet.urls().get(i);
            String suffix = url.specifier().substring(UrlPaths.endOfPath(url.specifier()));
            Matcher placeholder = Assets.PLACEHOLDER.matcher(url.specifier());
            if (placeholder.matches()) {
                splice.replace(
                        url.start(),
                        url.end(),
                        urlOfFile.apply(assets.emittedFile(placeholder))
                                + requireNonNullElse(placeholder.group(2), ""));
                continue;
            }
            if (!(module.sheetTargets().get(i) instanceof Target.Asset asset)) {
                services.terminal()
                        .warnOnce(module.name() + ": cannot find \"" + url.specifier()
                                + "\", so the URL is left as it is.");
                continue;
            }
            Location location = assets.locate(asset.file().file(), Assets.Inlining.askedBy(url.specifier()));
            splice.replace(
                    url.start(),
                    url.end(),
                    location instanceof Location.File file
                            ? urlOfFile.apply(file.name())
                                    + suffix.replace(" ", "%20")
                                            .replace("\"", "%22")
                                            .replace("'", "%27")
                            : ((Location.Inlined) location).dataUrl());
        }
        return splice.apply();
    }

    private String minified(String name, String css) {
        return requireNonNull(minified(Map.of(name, css)).get(name));
    }

    private Map<String, String> minified(Map<String, String> texts) {
        List<String> flags = List.of(
                "--loader=css",
                "--minify=" + services.options().cssMinify(),
                "--target=" + String.join(",", services.options().cssTargets()));
        List<ChunkWork> works = new ArrayList<>();
        texts.forEach((name, css) -> works.add(ChunkWork.ofEsbuild(services, name, css, flags)));
        Iterator<ChunkWork.Result> results =
                ChunkWork.runAll(services, "minify-css", VERSIONS, works).iterator();
        Map<String, String> minified = new LinkedHashMap<>();
        texts.keySet().forEach(name -> minified.put(name, results.next().code()));
        return minified;
    }

    private void add(String name, String css, JsonObject description) {
        drafts.add(new OutputFile(name, new OutputFile.Text(Code.of(css)), description));
    }
}
