package dev.hearth.bundler.bundle;

import dev.hearth.bundler.files.Location;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ScriptText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text that stands in a module for what only its chunk can decide, and that esbuild carries through unchanged. */
public final class Markers {
    /** A call with the encoded name of an output file, which becomes its URL. */
    public static final String URL = "__HEARTH_URL__";
    /** A statement with a module's key, which tells the chunk that an entry or a stylesheet has gone to. */
    static final String MODULE = "__HEARTH_MODULE__";
    /** A call with the number of a lazy import that leads nowhere, which is a fault unless it is shaken out. */
    static final String MISSING = "__HEARTH_MISSING__";
    /** The start of an external specifier. */
    public static final String EXTERNAL = "hearth-external:";
    /** The value of {@code import.meta.env.LEGACY}. */
    public static final String LEGACY = "__HEARTH_LEGACY__";

    private Markers() {}

    public static String urlOf(Location location) {
        return location instanceof Location.File file
                ? "/* @__PURE__ */ " + URL + "(\"" + UrlPaths.encode(file.name()) + "\")"
                : ScriptText.quote(((Location.Inlined) location).dataUrl());
    }

    /** Each match of a pattern that starts with a fixed text, which is far quicker to search for than the pattern. */
    public static List<MatchResult> find(String text, String start, String restOfPattern) {
        List<MatchResult> found = new ArrayList<>();
        int at = text.indexOf(start);
        if (at >= 0) {
            Matcher matcher =
                    Pattern.compile(Pattern.quote(start) + restOfPattern).matcher(text);
            for (; at >= 0; at = text.indexOf(start, at + 1)) {
                if (matcher.region(at, text.length()).lookingAt()) {
                    found.add(matcher.toMatchResult());
                }
            }
        }
        return found;
    }
}
