package dev.hearth.bundler.legacy;

import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.graph.BuildGraph;
import dev.hearth.bundler.graph.BuildModule;
import dev.hearth.bundler.page.PageWriter;
import dev.hearth.bundler.render.ChunkSet;
import dev.hearth.bundler.render.OutputLocations;
import dev.hearth.bundler.render.OutputParts;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The second set of chunks, for old browsers; the polyfills of both sets; and the tags that pick between them. */
public final class LegacyBuild {
    /** What SystemJS itself needs. */
    private static final List<String> LOADER_POLYFILLS =
            List.of("es.array.iterator", "es.object.to-string", "es.promise");

    private final Services services;
    private final LegacyPlan plan;
    private final Lowering lowering;
    private final Map<String, BuildModule> projectPolyfills = new HashMap<>();

    /** The files that load before each set, and the old browsers' set itself. Any of them may be switched off. */
    public record Rendered(
            @Nullable String modernPolyfills,
            @Nullable String legacyPolyfills,
            @Nullable ChunkSet chunks) {}

    /** Adds the project's own polyfills to the graph. */
    public LegacyBuild(String options, Services services, BuildGraph graph) {
        if (services.options().library() != null) {
            throw new DiagnosticException(
                    "build.legacy",
                    "a library has no page to choose between two builds",
                    "leave that to the apps that use it.");
        }
        this.services = services;
        this.plan = LegacyPlan.of(options, services);
        this.lowering = new Lowering(services, plan);
        Stream.concat(plan.list("additionalLegacyPolyfills").stream(), plan.list("additionalModernPolyfills").stream())
                .filter(specifier -> !ShippedPolyfills.isShipped(specifier))
                .forEach(specifier -> projectPolyfills.put(specifier, graph.addEntry(specifier)));
    }

    public boolean hasModernChunks() {
        return plan.is("renderModernChunks");
    }

    public ChunkSet.Audience modernAudience() {
        return plan.is("renderLegacyChunks") ? ChunkSet.Audience.MODERN : ChunkSet.Audience.ALL;
    }

    /** In esbuild's spelling. */
    public List<String> modernTargets() {
        return plan.list("syntaxTargets").isEmpty() ? services.options().targets() : plan.list("syntaxTargets");
    }

    /** {@code link} gives a set's chunks as ES modules. The modern ones are given as they are before minifying. */
    public Rendered render(
            List<Chunk> chunks,
            List<OutputFile> modern,
            Function<ChunkSet, List<OutputFile>> link,
            OutputParts parts,
            OutputLocations locations) {
        var polyfills = new PolyfillChunks(parts, locations, lowering, projectPolyfills);
        Set<String> forModern = new TreeSet<>(plan.list("modernPolyfills"));
        if (plan.is("detectModern")) {
            forModern.addAll(lowering.lower(modern, plan.list("modernBrowsers"), Lowering.Form.UNCHANGED)
                    .polyfills());
        }
        String modernFile = hasModernChunks()
                ? polyfills.add(specifiers(forModern, "additionalModernPolyfills"), plan.list("modernBrowsers"), false)
                : null;
        if (!plan.is("renderLegacyChunks")) {
            return new Rendered(modernFile, null, null);
        }
        ChunkSet set = parts.name(chunks, ChunkSet.Audience.LEGACY);
        Lowering.Lowered lowered = lowering.lower(link.apply(set), plan.list("browsers"), Lowering.Form.SYSTEM_MODULE);
        lowered.chunks().forEach(chunk -> parts.drafts().add(parts.withBanner(chunk)));
        Set<String> forLegacy = new TreeSet<>(plan.list("polyfills"));
        if (plan.is("detectLegacy")) {
            forLegacy.addAll(LOADER_POLYFILLS);
            forLegacy.addAll(lowered.polyfills());
        }
        List<String> specifiers = specifiers(forLegacy, "additionalLegacyPolyfills");
        if (!plan.is("externalSystemJS")) {
            specifiers.add(ShippedPolyfills.SYSTEM_JS);
        }
        return new Rendered(modernFile, polyfills.add(specifiers, plan.list("browsers"), true), set);
    }

    private List<String> specifiers(Set<String> polyfills, String additional) {
        List<String> specifiers = new ArrayList<>(
                polyfills.stream().map(ShippedPolyfills::specifierOf).toList());
        specifiers.addAll(plan.list(additional));
        return specifiers;
    }

    /** A page's scripts, around those of the modern set. The ids are the ones that Vite's plugin gives. */
    public List<String> scriptTags(Rendered rendered, Chunk entry, List<String> modernTags, PageWriter page) {
        List<String> tags = new ArrayList<>();
        Optional.ofNullable(rendered.modernPolyfills()).map(page::moduleTag).ifPresent(tags::add);
        tags.addAll(modernTags);
        Optional<String> start = Optional.ofNullable(rendered.chunks()).flatMap(set -> set.nameOf(entry));
        if (start.isEmpty()) {
            return tags;
        }
        String opening = hasModernChunks() ? "<script nomodule crossorigin " : "<script crossorigin ";
        if (hasModernChunks()) {
            tags.add("<script type=\"module\">" + plan.inlineScript("detect") + "</script>");
            tags.add("<script type=\"module\">" + plan.inlineScript("fallback") + "</script>");
        }
        Optional.ofNullable(rendered.legacyPolyfills())
                .ifPresent(file -> tags.add(
                        opening + "id=\"vite-legacy-polyfill\" " + page.urlAttribute("src", file) + "></script>"));
        tags.add(opening + "id=\"vite-legacy-entry\" " + page.urlAttribute("data-src", start.get()) + ">"
                + plan.inlineScript("start") + "</script>");
        return tags;
    }
}
