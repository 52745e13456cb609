package dev.hearth.protocol.settings;

import java.util.regex.Pattern;

/** A JavaScript regular expression from a config file. */
public record TextPattern(String source, String flags) {
    /** Java reads JavaScript's syntax but for a few spellings, which are translated here. */
    public Pattern compile() {
        int options = (flags.contains("i") ? Pattern.CASE_INSENSITIVE : 0)
                | (flags.contains("m") ? Pattern.MULTILINE : 0)
                | (flags.contains("s") ? Pattern.DOTALL : 0);
        return Pattern.compile(source.replace("[^]", "[\\s\\S]").replace("\\0", "\\x00"), options);
    }
}
