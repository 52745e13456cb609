package dev.hearth.transform.css;

import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.module.Sheet;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.Step;
import dev.hearth.transform.script.ScriptStep;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Finished CSS to what was asked for: itself for a {@code <link>} ({@code ?direct}), its text for {@code ?inline}, or a
 * module that puts it on the page. A build gets the text beside the module.
 */
public final class StyleDelivery implements Step {
    /** Code that a plugin appends to a sheet's module, as UnoCSS does, reads the text by Vite's name for it. */
    private static final String VITES_NAME = "const __vite__css = css;\n";

    @Override
    public boolean accepts(Source source, Job job) {
        return StyleImports.isCss(source);
    }

    @Override
    public Future<Source> run(Source source, Job job) {
        String css = ReboostSheets.withoutNote(source.code(), job.settings());
        List<StyleScanner.Url> urls = css.indexOf('(') < 0
                ? List.of()
                : ReboostSheets.followed(StyleScanner.scan(css).urls(), source.code(), job.settings());
        if (job.settings().building()) {
            job.sheet(new Sheet(css, referencesTo(urls)));
            return Future.succeededFuture(ScriptStep.generated(exportsInBuild(job)));
        }
        if (job.id().has("direct")) {
            return Future.succeededFuture(
                    source.withSyntax(new ModuleSyntax(referencesTo(urls), List.of(), List.of(), Set.of())));
        }
        String text = declarationOf(css, urls, job);
        Source script = ScriptStep.generated(
                job.id().has("inline") ? text + "export { css as default };\n" : applying(text, job));
        return Future.succeededFuture(source.shareable() ? script : script.keptLocal());
    }

    private static List<Reference> referencesTo(List<StyleScanner.Url> urls) {
        return urls.stream()
                .map(url -> new Reference(Reference.Kind.STYLE_URL, url.value(), url.start(), url.end(), List.of()))
                .toList();
    }

    private static String exportsInBuild(Job job) {
        return job.id().has("inline")
                ? "const css = " + Sheet.INLINE_TEXT + ";\nexport { css as default };\n"
                : ReboostSheets.inBuild(classExports(job), job.settings());
    }

    private static String classExports(Job job) {
        return job.classNames()
                .map(names -> ClassExports.script(names, job.settings()))
                .orElse("");
    }

    /** A CSS module passes an update on to its importers only if its names changed. */
    private static String applying(String text, Job job) {
        String exports = ReboostSheets.withText(classExports(job), job.settings());
        return "import { adoptStyle } from \"" + BuiltIns.CLIENT + "\";\n" + text + VITES_NAME + exports
                + "import.meta.hot.accept(adoptStyle(import.meta.hot, css" + (exports.isEmpty() ? "" : ", classes")
                + "));\n";
    }

    private static boolean isQuotedArgument(StyleScanner.Url url, String css) {
        return url.suffix().isEmpty()
                && url.end() < css.length()
                && (css.startsWith("url(\"", url.start() - 5) || css.startsWith("url('", url.start() - 5));
    }

    private static String declarationOf(String css, List<StyleScanner.Url> urls, Job job) {
        String part = job.settings().server().origin().isEmpty() ? "pathname" : "href";
        var imports = new StringBuilder();
        var expression = new StringBuilder("const css = ");
        int copied = 0;
        String suffix = "";
        for (StyleScanner.Url url : urls) {
            String address = "new URL(" + ScriptText.quote(url.path()) + ", import.meta.url)." + part;
            Optional<String> specifier = ReboostSheets.specifierOf(url, job.settings());
            int quote = specifier.isPresent() && isQuotedArgument(url, css) ? 1 : 0;
            if (specifier.isPresent()) {
                address = "url" + url.start();
                imports.append("import " + address + " from " + ScriptText.quote(specifier.get()) + ";\n");
                address = quote == 0 ? address : ReboostSheets.quotedIfNeeded(address);
            }
            expression
                    .append(ScriptText.quote(suffix + css.substring(copied, url.start() - quote)))
                    .append(" + " + address + " + ");
            copied = url.end() + quote;
            suffix = url.suffix();
        }
        return imports.append(expression)
                .append(ScriptText.quote(suffix + css.substring(copied)))
                .append(";\n")
                .toString();
    }
}
