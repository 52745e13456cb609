package dev.hearth.bundler.page;

import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.bundle.Locations;
import dev.hearth.bundler.files.Assets;
import dev.hearth.bundler.files.Location;
import dev.hearth.bundler.graph.Target;
import dev.hearth.bundler.page.SourcePage.InlineStyle;
import dev.hearth.bundler.page.SourcePage.NamedFiles;
import dev.hearth.bundler.render.ChunkSet;
import dev.hearth.bundler.render.OutputParts;
import dev.hearth.linking.page.Html;
import dev.hearth.linking.page.PageEdits;
import dev.hearth.linking.page.PagePart;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.settings.BuildOptions;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a page with the output's files in the place of its sources. All else stays as it was typed. */
public final class PageWriter {
    private final SourcePage page;
    private final OutputParts parts;
    private final Locations locations;
    private final PageEdits edits;
    private final Set<String> assets = new LinkedHashSet<>();

    public PageWriter(SourcePage page, OutputParts parts, Locations locations) {
        this.page = page;
        this.edits = new PageEdits(page.html());
        this.parts = parts;
        this.locations = locations;
    }

    public static String attribute(String name, String value) {
        return value.isEmpty() ? name : Html.attribute(name, value);
    }

    /** As the page must write it. */
    public String urlAttribute(String name, String file) {
        return attribute(name, parts.urls().from(page.name(), file));
    }

    /** The tags that load a chunk, and that start to fetch what it imports. */
    public List<String> scriptTags(Chunk entry, ChunkSet set) {
        List<String> tags = new ArrayList<>();
        boolean isModule = set.format() == BuildOptions.Format.ES;
        set.nameOf(entry)
                .ifPresent(name -> tags.add(
                        isModule
                                ? moduleTag(name)
                                : "<script defer crossorigin " + urlAttribute("src", name) + "></script>"));
        if (isModule && parts.services().options().modulePreload()) {
            for (String name : set.namesOf(
                    entry.closure().stream().filter(chunk -> chunk != entry).toList())) {
                tags.add("<link rel=\"modulepreload\" crossorigin " + urlAttribute("href", name) + ">");
            }
        }
        return tags;
    }

    public String moduleTag(String file) {
        return "<script type=\"module\" crossorigin " + urlAttribute("src", file) + page.scriptAttributes()
                + "></script>";
    }

    /** The entry is null for a page that loads no module. */
    public String write(@Nullable Chunk entry, List<String> scriptTags) {
        List<String> sheets = entry == null
                ? List.of()
                : parts.stylesheets()
                        .singleFile()
                        .map(List::of)
                        .orElseGet(() -> parts.stylesheets().filesOf(entry.closure()));
        insert(
                page.headEnd(),
                sheets.stream()
                        .map(file -> "<link rel=\"stylesheet\" crossorigin " + urlAttribute("href", file) + ">")
                        .toList());
        insert(page.scriptsAt(), scriptTags);
        page.bundled().forEach(span -> edits.replace(span.start(), span.end(), ""));
        page.urls().forEach(this::link);
        page.styles().forEach(this::link);
        return edits.apply(parts.services().settings().page().cspNonce());
    }

    /** The output's files that the written page names, other than its scripts and bundled sheets. */
    public Set<String> assets() {
        return assets;
    }

    private void insert(int position, List<String> tags) {
        String line = page.html().substring(page.html().lastIndexOf('\n', position - 1) + 1, position);
        String separator = line.isBlank() ? "\n" + line : "";
        boolean takesPlaceOfTag = page.bundled().stream().anyMatch(span -> span.start() == position);
        if (!tags.isEmpty()) {
            edits.insert(position, String.join(separator, tags) + (takesPlaceOfTag ? "" : separator));
        }
    }

    private void link(NamedFiles attribute) {
        if (attribute.part() instanceof PagePart.ClassicImport call) {
            Reference url = call.url();
            locations
                    .of(attribute.targets().get(0), Assets.Inlining.NEVER)
                    .ifPresent(location -> edits.replace(url.start(), url.end(), urlOf(location, url.specifier())));
            return;
        }
        var part = (PagePart.UrlAttribute) attribute.part();
        edits.relink(part, url -> {
            Target target = attribute.targets().get(part.urls().indexOf(url));
            String written = url.specifier();
            if (target instanceof Target.Missing
                    && !FilePaths.extension(written).isEmpty()
                    && !leadsToPublicFile(written)) {
                parts.services()
                        .terminal()
                        .warnOnce(page.name() + ": cannot find \"" + written + "\", so the URL is left as it is.");
            }
            var inlining = part.mayInline() ? Assets.Inlining.askedBy(written) : Assets.Inlining.NEVER;
            return locations
                    .of(target, inlining)
                    .map(location -> urlOf(location, written))
                    .orElse(written);
        });
    }

    /** A relative URL that is left as it is finds a public file, once that has been copied beside the page. */
    private boolean leadsToPublicFile(String url) {
        Path publicDir = parts.services().settings().page().publicDir();
        if (publicDir == null || url.startsWith("/")) {
            return false;
        }
        File folder = FilePaths.folderOf(publicDir.resolve(page.name())).toFile();
        return UrlPaths.decode(url.substring(0, UrlPaths.endOfPath(url)))
                .filter(path -> new File(folder, path).exists())
                .isPresent();
    }

    private String urlOf(Location location, String written) {
        if (location instanceof Location.File file) {
            parts.drafts().want(file.name());
            assets.add(file.name());
            return parts.urls().from(page.name(), file.name()) + written.substring(UrlPaths.endOfPath(written));
        }
        return ((Location.Inlined) location).dataUrl();
    }

    private void link(InlineStyle style) {
        String css = parts.stylesheets().textIn(page.name(), style.sheet());
        assets.addAll(parts.stylesheets().assetsOf(page.name()));
        edits.replace(style.part().start(), style.part().end(), style.part().written(css));
    }
}
