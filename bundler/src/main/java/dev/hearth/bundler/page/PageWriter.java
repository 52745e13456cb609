package dev.hearth.bundler.page;

import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.bundle.Locations;
import dev.hearth.bundler.files.Assets;
import dev.hearth.bundler.files.Location;
import dev.hearth.bundler.graph.Target;
import dev.hearth.bundler.page.SourcePage.InlineStyle;
import dev.hearth.bundler.page.SourcePage.Span;
import dev.hearth.bundler.page.SourcePage.UrlAttribute;
import dev.hearth.bundler.render.ChunkSet;
import dev.hearth.bundler.render.OutputParts;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.settings.BuildOptions;
import dev.hearth.protocol.sourcemap.Splice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a page with the output's files in the place of its sources. All else stays as it was typed. */
public final class PageWriter {
    private final SourcePage page;
    private final OutputParts parts;
    private final Locations locations;
    private final List<Edit> edits = new ArrayList<>();

    private record Edit(Span span, String text) {}

    public PageWriter(SourcePage page, OutputParts parts, Locations locations) {
        this.page = page;
        this.parts = parts;
        this.locations = locations;
    }

    public static String attribute(String name, String value) {
        return value.isEmpty()
                ? name
                : name + "=\"" + value.replace("&", "&amp;").replace("\"", "&quot;") + "\"";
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
        page.bundled().forEach(span -> edits.add(new Edit(span, "")));
        page.urls().forEach(this::link);
        page.styles().forEach(this::link);
        edits.sort(Comparator.comparingInt((Edit edit) -> edit.span().start())
                .thenComparingInt(edit -> edit.span().end()));
        var html = new StringBuilder();
        int copied = 0;
        for (Edit edit : edits) {
            html.append(
                            page.html(),
                            Math.min(copied, edit.span().start()),
                            edit.span().start())
                    .append(edit.text());
            copied = Math.max(copied, edit.span().end());
        }
        return html.append(page.html().substring(copied)).toString();
    }

    private void insert(int position, List<String> tags) {
        String line = page.html().substring(page.html().lastIndexOf('\n', position - 1) + 1, position);
        String separator = line.isBlank() ? "\n" + line : "";
        boolean takesPlaceOfTag = page.bundled().stream().anyMatch(span -> span.start() == position);
        if (!tags.isEmpty()) {
            edits.add(new Edit(
                    new Span(position, position), String.join(separator, tags) + (takesPlaceOfTag ? "" : separator)));
        }
    }

    private void link(UrlAttribute attribute) {
        var splice = new Splice(attribute.value());
        for (int i = 0; i < attribute.references().size(); i++) {
            Reference url = attribute.references().get(i);
            Target target = attribute.targets().get(i);
            var inlining = attribute.mayInline() ? Assets.Inlining.askedBy(url.specifier()) : Assets.Inlining.NEVER;
            locations
                    .of(target, inlining)
                    .ifPresent(location -> splice.replace(url.start(), url.end(), urlOf(location, url.specifier())));
            if (target instanceof Target.Missing
                    && !FilePaths.extension(url.specifier()).isEmpty()) {
                parts.services()
                        .terminal()
                        .warnOnce(page.name() + ": cannot find \"" + url.specifier()
                                + "\", so the URL is left as it is.");
            }
        }
        String value = splice.apply();
        if (!value.equals(attribute.value())) {
            edits.add(new Edit(attribute.span(), attribute(attribute.name(), value)));
        }
    }

    private String urlOf(Location location, String written) {
        if (location instanceof Location.File file) {
            parts.drafts().want(file.name());
            return parts.urls().from(page.name(), file.name()) + written.substring(UrlPaths.endOfPath(written));
        }
        return ((Location.Inlined) location).dataUrl();
    }

    private void link(InlineStyle style) {
        String css = parts.stylesheets().textIn(page.name(), style.sheet());
        String declarations = css.replaceAll("^" + SourcePage.ATTRIBUTE_SELECTOR + "\\s*\\{\\s*|\\s*}$", "");
        edits.add(new Edit(style.span(), style.isAttribute() ? attribute("style", declarations) : css));
    }
}
