package dev.hearth.resolver;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.ResolveSettings.Alias;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The config's aliases, of which the first that matches rewrites a specifier. */
final class Aliases {
    private final List<Alias> aliases;
    private final List<Pattern> patterns = new ArrayList<>();

    Aliases(List<Alias> aliases) {
        this.aliases = aliases;
        for (Alias alias : aliases) {
            patterns.add(compile(alias));
        }
    }

    String apply(String specifier) {
        for (int i = 0; i < patterns.size(); i++) {
            Matcher match = patterns.get(i).matcher(specifier);
            if (match.find()) {
                return specifier.substring(0, match.start())
                        + expand(aliases.get(i).replacement(), match)
                        + specifier.substring(match.end());
            }
        }
        return specifier;
    }

    private static Pattern compile(Alias alias) {
        try {
            return alias.find().compile();
        } catch (PatternSyntaxException e) {
            throw new DiagnosticException(
                    "resolve.alias",
                    "cannot read the pattern /" + alias.find().source() + "/: " + e.getDescription(),
                    "escape the character that it stumbles over, or write the alias as a plain name.");
        }
    }

    /** As JavaScript does: a dollar sign that names no group stands for itself, and so does a backslash. */
    private static String expand(String replacement, Matcher match) {
        var text = new StringBuilder();
        int at = 0;
        while (at < replacement.length()) {
            char next = replacement.charAt(at) == '$' && at + 1 < replacement.length() ? replacement.charAt(at + 1) : 0;
            if (next == '$' || next == '&') {
                text.append(next == '$' ? "$" : match.group());
                at += 2;
            } else if (next >= '1' && next <= '9' && next - '0' <= match.groupCount()) {
                text.append(requireNonNullElse(match.group(next - '0'), ""));
                at += 2;
            } else {
                text.append(replacement.charAt(at++));
            }
        }
        return text.toString();
    }
}
