package dev.hearth.gateway.page;

import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.link.ClientFiles;
import dev.hearth.gateway.page.HtmlTags.Tag;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.PageCharset;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.PageEnv;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads a {@link Page}. The text of each inline module script is given to the services as a module of its own. */
public final class PageReader {
    private final Services services;
    private final Map<String, String> env;

    /** With every path whose change could alter the page. */
    public record Read(Page page, List<Path> lookups) {}

    public PageReader(Services services) {
        this.services = services;
        this.env = ClientFiles.env(services.settings());
    }

    public Future<Read> read(Path file) {
        return Future.succeededFuture(file)
                .map(unused -> TextFiles.read(file, nameOf(file)).orElse(""))
                .compose(text -> parse(file, text));
    }

    public Future<Read> parse(Path file, String text) {
        if (!services.settings().plugins().has(PluginSettings.Feature.HTML)) {
            return parseFinal(file, text);
        }
        var page = JsonObject.of("html", text, "path", "/" + nameOf(file), "filename", FilePaths.slashed(file));
        return services.callPlugins(ScriptMessages.Entry.TRANSFORM_PAGE, nameOf(file), page)
                .compose(reply -> parseFinal(file, reply.getString("html")));
    }

    private Future<Read> parseFinal(Path file, String text) {
        String html = PageEnv.fill(PageCharset.asUtf8(text), env);
        List<Tag> tags = HtmlTags.scan(html);
        List<Question> questions = new ArrayList<>();
        for (Tag tag : tags) {
            if (UrlPaths.isLocal(urlOf(tag))) {
                boolean namesFile = !FilePaths.extension(urlOf(tag)).isEmpty();
                var rules = namesFile ? ResolveMessages.Kind.URL : ResolveMessages.Kind.IMPORT;
                questions.add(new Question(urlOf(tag), ModuleId.of(file), rules));
            }
        }
        return services.resolve(questions).map(answers -> assemble(file, html, tags, answers.iterator()));
    }

    private Read assemble(Path file, String html, List<Tag> tags, Iterator<Answer> answers) {
        List<Page.Use> modules = new ArrayList<>();
        List<Diagnostic> faults = new ArrayList<>();
        List<Path> lookups = new ArrayList<>(List.of(file));
        for (Tag tag : tags) {
            if (tag.isModuleScript() && !tag.attributes().containsKey("src")) {
                modules.add(new Page.Use(tag, inlineModule(file, html, tag, modules.size())));
            } else if (UrlPaths.isLocal(urlOf(tag))) {
                Answer answer = answers.next();
                lookups.addAll(answer.lookups());
                if (answer.resolution() instanceof Resolution.Found found) {
                    modules.add(new Page.Use(
                            tag, tag.isModuleScript() ? found.id() : found.id().plus("direct")));
                } else if (answer.resolution() instanceof Resolution.Missing missing
                        && (missing.isOnlyLetterCase() || looksLikeSource(tag))) {
                    Place place = Place.atOffset(nameOf(file), html, tag.start());
                    faults.add(Diagnostic.at(place, html, tag.end() - tag.start(), missing.problem(), missing.fix()));
                }
            }
        }
        return new Read(new Page(file, html, tags, modules, faults), lookups);
    }

    /** Any other URL may well be answered by a proxy or a plugin. */
    private static boolean looksLikeSource(Tag tag) {
        return tag.isModuleScript() && urlOf(tag).matches("(\\./|/?src/).*|/?[^/@]+\\.(ts|tsx|jsx)");
    }

    /** Padded, so that its lines have the numbers that they have in the page. */
    private ModuleId inlineModule(Path file, String html, Tag tag, int index) {
        ModuleId id = ModuleId.of(file).withQuery("html-proxy&index=" + index);
        String padding = "\n".repeat(Place.atOffset("", html, tag.end()).line() - 1);
        services.setInlineText(id, padding + html.substring(tag.end(), tag.contentEnd()));
        return id;
    }

    private static String urlOf(Tag tag) {
        if (tag.isModuleScript()) {
            return tag.value("src");
        }
        boolean isSheet = tag.name().equals("link")
                && tag.value("rel").toLowerCase(Locale.ROOT).contains("stylesheet");
        String href = tag.value("href");
        String extension = FilePaths.extension(href.substring(0, UrlPaths.endOfPath(href)));
        return isSheet && !tag.isIgnored() && FileKinds.STYLES.contains(extension) ? href : "";
    }

    private String nameOf(Path file) {
        return FilePaths.relative(services.settings().root(), file);
    }
}
