package dev.hearth.gateway.page;

import dev.hearth.linking.page.Html;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The start tags of a page, as a {@link Page} offers them. {@link Html} does the parsing. */
public final class HtmlTags {
    private HtmlTags() {}

    /** The span is the whole attribute, name and quotes included. */
    public record Attribute(String name, String value, int start, int end) {}

    /** For an element of raw text, its content runs from {@code end} to {@code contentEnd}. */
    public record Tag(String name, Map<String, Attribute> attributes, int start, int end, int contentEnd) {
        public String value(String attribute) {
            Attribute found = attributes.get(attribute);
            return found == null ? "" : found.value();
        }

        public boolean isModuleScript() {
            return name.equals("script") && value("type").equalsIgnoreCase("module") && !isIgnored();
        }

        public boolean isIgnored() {
            return attributes.containsKey("vite-ignore");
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
