package dev.hearth.gateway.page;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the start tags of a page with their positions, so that it can be edited without being written out anew. */
public final class HtmlTags {
    private static final Pattern TAG_OR_COMMENT = Pattern.compile("(?s)<!--.*?(?:-->|\\z)"
            + "|<([a-zA-Z][^\\s/>]*+)((?:[^>\"'=]++|=\\s*+\"[^\"]*+\"|=\\s*+'[^']*+'|[\"'=])*+)(>)?");
    private static final Pattern ATTRIBUTE =
            Pattern.compile("([^\\s=/]++)(?:\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)'|(\\S++)))?");
    private static final Set<String> RAW_TEXT = Set.of("script", "style", "textarea", "title", "noscript");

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
        List<Tag> tags = new ArrayList<>();
        Matcher tag = TAG_OR_COMMENT.matcher(html);
        for (int from = 0; tag.find(from); ) {
            from = tag.end();
            // A tag that is never closed runs to the end, and is not searched again from each bracket inside it.
            if (tag.group(3) != null) {
                String name = tag.group(1).toLowerCase(Locale.ROOT);
                from = RAW_TEXT.contains(name) ? endOfRawText(html, name, from) : from;
                tags.add(new Tag(name, attributes(html, tag.start(2), tag.end(2)), tag.start(), tag.end(), from));
            }
        }
        return tags;
    }

    public static String attribute(String name, String value) {
        return name + "=\"" + value.replace("&", "&amp;").replace("\"", "&quot;") + "\"";
    }

    private static int endOfRawText(String html, String name, int from) {
        int end = html.indexOf("</", from);
        while (end >= 0 && !html.regionMatches(true, end + 2, name, 0, name.length())) {
            end = html.indexOf("</", end + 2);
        }
        return end < 0 ? html.length() : end;
    }

    private static Map<String, Attribute> attributes(String html, int start, int end) {
        Map<String, Attribute> attributes = new HashMap<>();
        for (Matcher found = ATTRIBUTE.matcher(html).region(start, end); found.find(); ) {
            String name = found.group(1).toLowerCase(Locale.ROOT);
            String raw = requireNonNullElse(
                    found.group(2), requireNonNullElse(found.group(3), requireNonNullElse(found.group(4), "")));
            String value = raw.strip().replace("&quot;", "\"").replace("&amp;", "&");
            attributes.putIfAbsent(name, new Attribute(name, value, found.start(), found.end()));
        }
        return attributes;
    }
}
