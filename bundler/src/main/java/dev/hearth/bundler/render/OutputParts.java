package dev.hearth.bundler.render;

import dev.hearth.bundler.bundle.Chunk;
import dev.hearth.bundler.files.Assets;
import dev.hearth.bundler.files.Drafts;
import dev.hearth.bundler.files.OutputFile;
import dev.hearth.bundler.files.Urls;
import dev.hearth.bundler.services.Services;
import dev.hearth.protocol.settings.BuildOptions;
import java.util.List;

/** What all the files of one output are made with. */
public record OutputParts(
        Services services,
        BuildOptions.Output output,
        Drafts drafts,
        Assets assets,
        Urls urls,
        Stylesheets stylesheets) {

    /** The field of a chunk's description that keeps its first line out of the way until the end. */
    static final String HASHBANG = "hashbang";

    /** A library cannot know where it will be served from, so it names its files from themselves. */
    public static OutputParts of(Services services, BuildOptions.Output output) {
        var drafts = new Drafts(output.format());
        var assets = new Assets(services, output, drafts);
        Urls urls = Urls.of(services);
        return new OutputParts(services, output, drafts, assets, urls, new Stylesheets(services, drafts, assets, urls));
    }

    public ChunkSet name(List<Chunk> chunks, ChunkSet.Audience audience) {
        return ChunkSet.name(chunks, audience, services, output, drafts.names());
    }

    public void collectStyles(List<Chunk> chunks) {
        stylesheets.collect(chunks);
    }

    /** Each is still an ES module, and is not minified. */
    public List<OutputFile> link(ChunkSet set) {
        return set.names().keySet().stream()
                .map(chunk -> new ChunkLinker(this, set, chunk).link())
                .toList();
    }

    /** Outside all that is minified, so that it stays as it was written. */
    public OutputFile withBanner(OutputFile chunk) {
        String hashbang =
                services.options().library() == null ? "" : chunk.description().getString(HASHBANG);
        String banner = services.compute(output.additions().banner(), chunk.description());
        String footer = services.compute(output.additions().footer(), chunk.description());
        return chunk.with(chunk.code()
                .between(hashbang + (banner.isEmpty() ? "" : banner + "\n"), footer.isEmpty() ? "" : footer + "\n"));
    }
}
