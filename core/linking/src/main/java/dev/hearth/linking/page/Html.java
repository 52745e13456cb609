package dev.hearth.linking.page;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one HTML parser.
 * It finds the tags of a page with their positions, so that it can be edited without being written out anew.
 */
public final class Html {
    private static final Pattern TAG_OR_COMMENT = Pattern.compile("(?s)<!--.*?(?:-->|\\z)"
            + "|<(/?[a-zA-Z][^\\s/>]*+)((?:[^>\"'=]++|=\\s*+\"[^\"]*+\"|=\\s*+'[^']*+'|[\"'=])*+)(>)?");
    private static final Pattern ATTRIBUTE =
            Pattern.compile("([^\\s=/]++)(?:\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)'|(\\S++)))?");
    private static final Set<String> RAW_TEXT = Set.of("script", "style", "textarea", "title");
    private static final Pattern ENTITY =
            Pattern.compile("&(?:#(\\d{1,6})|#[xX](\\p{XDigit}{1,5})|(amp|quot|apos|lt|gt));");
    private static final Map<String, String> NAMED_ENTITIES =
            Map.of("amp", "&", "quot", "\"", "apos", "'", "lt", "<", "gt", ">");

    private Html() {}

    /** The span is the whole attribute, name and quotes included. */
    public record Attribute(String name, String value, int start, int end) {}

    /**
     * An end tag has a slash before its name.
     * For an element of raw text, its content runs from {@code end} to {@code contentEnd}.
     */
    public record Tag(String name, Map<String, Attribute> attributes, int start, int end, int contentEnd) {
        public String value(String attribute) {
            Attribute found = attributes.get(attribute);
            return found == null ? "" : found.value();
        }

        public boolean isModuleScript() {
            return name.equals("script") && value("type").equalsIgnoreCase("module") && !isIgnored();
        }

        public boolean has(String attribute) {
            return attributes.containsKey(attribute);
        }

        public boolean isIgnored() {
            return has("vite-ignore");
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
        Map<String, Attribute> attributes = new LinkedHashMap<>();
        for (Matcher found = ATTRIBUTE.matcher(html).region(start, end); found.find(); ) {
            String name = found.group(1).toLowerCase(Locale.ROOT);
            String raw = requireNonNullElse(
                    found.group(2), requireNonNullElse(found.group(3), requireNonNullElse(found.group(4), "")));
            String value = raw.indexOf('&') < 0
                    ? raw.strip()
                    : ENTITY.matcher(raw.strip()).replaceAll(Html::decode);
            attributes.putIfAbsent(name, new Attribute(name, value, found.start(), found.end()));
        }
        return attributes;
    }

    private static String decode(MatchResult entity) {
        if (entity.group(3) != null) {
            return requireNonNull(NAMED_ENTITIES.get(entity.group(3)));
        }
        int code = entity.group(1) != null ? Integer.parseInt(entity.group(1)) : Integer.parseInt(entity.group(2), 16);
        return Matcher.quoteReplacement(Character.toString(code));
    }
}
