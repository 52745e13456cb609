package dev.hearth.protocol.plugin;

import dev.hearth.protocol.settings.PluginSettings.Filter;
import dev.hearth.protocol.settings.TextPattern;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** A filter, compiled. Where Java cannot read a pattern it lets the text pass, and the engine decides. */
public final class FilterMatcher {
    private final List<Pattern> include;
    private final List<Pattern> exclude;

    public FilterMatcher(Filter filter) {
        List<Pattern> readable = compile(filter.include());
        include = readable.size() == filter.include().size() ? readable : List.of();
        exclude = compile(filter.exclude());
    }

    public boolean passes(String text) {
        return !anyFinds(exclude, text) && (include.isEmpty() || anyFinds(include, text));
    }

    private static boolean anyFinds(List<Pattern> patterns, String text) {
        for (Pattern pattern : patterns) {
            if (pattern.matcher(text).find()) {
                return true;
            }
        }
        return false;
    }

    private static List<Pattern> compile(List<TextPattern> patterns) {
        return patterns.stream().flatMap(pattern -> compile(pattern).stream()).toList();
    }

    private static Optional<Pattern> compile(TextPattern pattern) {
        try {
            return Optional.of(pattern.compile());
        } catch (PatternSyntaxException foreignSyntax) {
            return Optional.empty();
        }
    }
}
