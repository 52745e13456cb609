package dev.hearth.gateway.page;

import dev.hearth.gateway.graph.Services;
import dev.hearth.gateway.link.ClientFiles;
import dev.hearth.linking.page.Html;
import dev.hearth.linking.page.PagePart;
import dev.hearth.linking.page.PageParts;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.diagnostic.Place;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.ScriptMessages;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Reads a {@link Page}. The text of each inline module script is given to the services as a module of its own. */
public final class PageReader {
    private final Services services;
    private final Predicate<ModuleId> admits;
    private final Map<String, String> env;

    /** With every path whose change could alter the page. */
    public record Read(Page page, List<Path> lookups) {}

    public PageReader(Services services) {
        this(services, id -> true);
    }

    /** {@code admits} hears of each file that an inline style names, and says whether it may be served. */
    PageReader(Services services, Predicate<ModuleId> admits) {
        this.admits = admits;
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
        PageParts page = PageParts.read(text, env);
        List<Question> questions = new ArrayList<>();
        for (PagePart part : page.parts()) {
            if (UrlPaths.isLocal(urlOf(part))) {
                questions.add(PageParts.questionFor(urlOf(part), file, part instanceof PagePart.ModuleScript));
            }
        }
        var styles = new InlineStyles(services, admits, file);
        return styles.compile(page)
                .compose(compiled -> services.resolve(questions))
                .map(answers -> assemble(file, page, styles, answers.iterator()));
    }

    private Read assemble(Path file, PageParts page, InlineStyles styles, Iterator<Answer> answers) {
        List<Page.Use> modules = new ArrayList<>();
        List<Diagnostic> faults = new ArrayList<>(styles.faults());
        List<Path> lookups = new ArrayList<>(List.of(file));
        lookups.addAll(styles.reads());
        int inlineScripts = 0;
        for (PagePart part : page.parts()) {
            Html.Tag tag = part.tag();
            if (part instanceof PagePart.ModuleScript && !tag.has("src")) {
                ModuleId id = PageParts.inlineId(file, inlineScripts++, false);
                services.setInlineText(id, page.padded(tag.end(), page.contentOf(tag)));
                modules.add(Page.Use.of(tag, id));
            } else if (UrlPaths.isLocal(urlOf(part))) {
                Answer answer = answers.next();
                lookups.addAll(answer.lookups());
                if (answer.resolution() instanceof Resolution.Found found) {
                    modules.add(Page.Use.of(
                            tag, tag.isModuleScript() ? found.id() : found.id().plus("direct")));
                } else if (answer.resolution() instanceof Resolution.Missing missing
                        && (missing.isOnlyLetterCase() || looksLikeSource(part))) {
                    Place place = Place.atOffset(nameOf(file), page.html(), tag.start());
                    faults.add(Diagnostic.at(
                            place, page.html(), tag.end() - tag.start(), missing.problem(), missing.fix()));
                }
            }
        }
        return new Read(new Page(file, page, modules, faults, styles.texts()), lookups);
    }

    /** Any other URL may well be answered by a proxy or a plugin. */
    private static boolean looksLikeSource(PagePart part) {
        return part instanceof PagePart.ModuleScript && urlOf(part).matches("(\\./|/?src/).*|/?[^/@]+\\.(ts|tsx|jsx)");
    }

    /** The URL of the module that a part loads, or empty. */
    private static String urlOf(PagePart part) {
        if (part instanceof PagePart.ModuleScript) {
            return part.tag().value("src");
        }
        String href = part instanceof PagePart.SheetLink ? part.tag().value("href") : "";
        return FileKinds.STYLES.contains(FilePaths.extension(href.substring(0, UrlPaths.endOfPath(href)))) ? href : "";
    }

    private String nameOf(Path file) {
        return FilePaths.relative(services.settings().root(), file);
    }
}
