package dev.hearth.linking.page;

import dev.hearth.protocol.module.Reference;
import java.util.List;

/** A part of a page that loads or names a file. */
public sealed interface PagePart {
    Html.Tag tag();

    /** It has a {@code src}, or else its code inside it. */
    record ModuleScript(Html.Tag tag) implements PagePart {}

    /** A link to a stylesheet. A conditional one applies only sometimes, or is one that scripts look for. */
    record SheetLink(Html.Tag tag, UrlAttribute href, boolean isConditional) implements PagePart {}

    /** The span is the text of a {@code <style>}, or a whole {@code style} attribute. */
    record InlineStyle(Html.Tag tag, String css, int start, int end, boolean isAttribute) implements PagePart {
        private static final String SELECTOR = "a";

        /** The text as a sheet of its own. */
        public String sheet() {
            return isAttribute ? SELECTOR + "{" + css + "}" : css;
        }

        /** What takes the place of the span, once {@link #sheet} has been compiled. */
        public String written(String compiled) {
            return isAttribute
                    ? Html.attribute("style", compiled.strip().replaceAll("^" + SELECTOR + "\\s*\\{\\s*|\\s*}$", ""))
                    : compiled.replaceAll("(?i)</(?=style)", "<\\\\/");
        }
    }

    /** Each reference is one URL in the attribute's value. */
    record UrlAttribute(Html.Tag tag, Html.Attribute attribute, List<Reference> urls, boolean mayInline)
            implements PagePart {}

    /** An {@code import()} in a classic inline script. The reference spans the URL, without its quotes. */
    record ClassicImport(Html.Tag tag, Reference url) implements PagePart {}
}
