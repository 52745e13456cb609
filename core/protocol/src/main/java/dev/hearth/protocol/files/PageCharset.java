package dev.hearth.protocol.files;

import java.nio.charset.Charset;
import java.util.regex.Pattern;

/** Pages leave Hearth as UTF-8, whatever they were saved in. Classic scripts leave it byte for byte. */
public final class PageCharset {
    private static final Pattern DECLARATION = Pattern.compile("(?i)(<meta\\b[^>]*?charset\\s*=\\s*[\"']?)[\\w:.-]+");
    private static final Pattern CLASSIC_SCRIPT = Pattern.compile(
            "(?i)<script(?=\\s[^<>]*?\\bsrc\\s*=)(?![^<>]*?\\b(?:charset\\s*=|type\\s*=\\s*[\"']?module))");

    private PageCharset() {}

    /** Declares UTF-8, and hands a legacy code page on to the scripts that would have inherited it from the page. */
    public static String asUtf8(String html) {
        String declared = TextFiles.declaredCharset(html).map(Charset::name).orElse("UTF-8");
        if (declared.equals("UTF-8")) {
            return html;
        }
        String relabelled = DECLARATION.matcher(html).replaceFirst("$1utf-8");
        // With no quotes, as the tag may stand in a string of an inline script.
        return declared.startsWith("UTF-")
                ? relabelled
                : CLASSIC_SCRIPT.matcher(relabelled).replaceAll("$0 charset=" + declared);
    }
}
