package dev.hearth.resolver;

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
                return aliases.get(i).rewrite(specifier, match);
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
}
