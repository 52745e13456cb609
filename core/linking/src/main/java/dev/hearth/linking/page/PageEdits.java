package dev.hearth.linking.page;

import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.sourcemap.Splice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Changes parts of a page, and leaves all else as it was typed. Insertions at one place keep their order. */
public final class PageEdits {
    private static final Pattern GUARDED_LINK = Pattern.compile("(?i)\\b(stylesheet|modulepreload|preload)\\b");

    private final String html;
    private final List<Edit> edits = new ArrayList<>();

    private record Edit(int start, int end, String text) {}

    public PageEdits(String html) {
        this.html = html;
    }

    public void replace(int start, int end, String text) {
        edits.add(new Edit(start, end, text));
    }

    public void insert(int position, String text) {
        replace(position, position, text);
    }

    public void set(Html.Attribute attribute, String value) {
        if (!value.equals(attribute.value())) {
            replace(attribute.start(), attribute.end(), Html.attribute(attribute.name(), value));
        }
    }

    public void add(Html.Tag tag, String name, String value) {
        insert(tag.start() + 1 + tag.name().length(), " " + Html.attribute(name, value));
    }

    /** Replaces each URL of an attribute with what the function gives for it. */
    public void relink(PagePart.UrlAttribute part, Function<Reference, String> urlFor) {
        var value = new Splice(part.attribute().value());
        part.urls().forEach(url -> value.replace(url.start(), url.end(), urlFor.apply(url)));
        set(part.attribute(), value.apply());
    }

    /** The edited page. With a nonce, every tag that a content security policy guards has it, added ones too. */
    public String apply(String cspNonce) {
        edits.sort(Comparator.comparingInt(Edit::start).thenComparingInt(Edit::end));
        var out = new StringBuilder();
        int copied = 0;
        for (Edit edit : edits) {
            out.append(html, Math.min(copied, edit.start), edit.start).append(edit.text);
            copied = Math.max(copied, edit.end);
        }
        String edited = out.append(html.substring(copied)).toString();
        return cspNonce.isEmpty() ? edited : withNonce(edited, cspNonce);
    }

    /** Scripts that add styles or links read the nonce from the meta tag. */
    private static String withNonce(String html, String nonce) {
        PageParts page = PageParts.of(html);
        var edits = new PageEdits(html);
        for (Html.Tag tag : page.tags()) {
            boolean isGuarded = tag.name().equals("script")
                    || tag.name().equals("style")
                    || (tag.name().equals("link")
                            && GUARDED_LINK.matcher(tag.value("rel")).find());
            if (isGuarded && !tag.has("nonce")) {
                edits.add(tag, "nonce", nonce);
            }
        }
        edits.insert(page.headEnd(), "<meta property=\"csp-nonce\" " + Html.attribute("nonce", nonce) + ">");
        return edits.apply("");
    }
}
