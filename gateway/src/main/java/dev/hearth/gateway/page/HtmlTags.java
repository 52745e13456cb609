package dev.hearth.gateway.page;

import dev.hearth.linking.page.Html;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The start tags of a page, as a {@link Page} offers them.
 *
 * @deprecated use {@link Html}, which development and builds share
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester")
public final class HtmlTags {
    private HtmlTags() {}

    /** The span is the whole attribute, name and quotes included. */
    public record Attribute(String name, String value, int start, int end) {}

    /**
     * A start tag.
     *
     * @deprecated use {@link Html.Tag}
     */
    @Deprecated
    public record Tag(String name, Map<String, Attribute> attributes, int start, int end, int contentEnd) {
        public String value(String attribute) {
            return parsed().value(attribute);
        }

        public boolean isModuleScript() {
            return parsed().isModuleScript();
        }

        public boolean isIgnored() {
            return parsed().isIgnored();
        }

        private Html.Tag parsed() {
            Map<String, Html.Attribute> all = new HashMap<>();
            attributes.forEach((key, own) -> all.put(key, new Html.Attribute(own.name, own.value, own.start, own.end)));
            return new Html.Tag(name, all, start, end, contentEnd);
        }
    }

    public static List<Tag> scan(String html) {
        return startTags(Html.scan(html));
    }

    public static String attribute(String name, String value) {
        return Html.attribute(name, value);
    }

    static List<Tag> startTags(List<Html.Tag> tags) {
        return tags.stream()
                .filter(tag -> !tag.name().startsWith("/"))
                .map(HtmlTags::of)
                .toList();
    }

    static Tag of(Html.Tag tag) {
        Map<String, Attribute> attributes = new HashMap<>();
        tag.attributes()
                .forEach((name, own) -> attributes.put(name, new Attribute(name, own.value(), own.start(), own.end())));
        return new Tag(tag.name(), attributes, tag.start(), tag.end(), tag.contentEnd());
    }
}
