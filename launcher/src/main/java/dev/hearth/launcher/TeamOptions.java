package dev.hearth.launcher;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.cache.CacheOptions.Team;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.settings.CacheSettings;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that names a hub. The token comes only from the environment, where a list of processes doesn't show it. */
public final class TeamOptions {
    private static final String URL_VARIABLE = "HEARTH_TEAM_URL";

    @Option(
            names = "--team",
            paramLabel = "URL",
            description = "The team's hub. Also HEARTH_TEAM_URL; the token is HEARTH_TEAM_TOKEN.")
    @Nullable
    String url;

    /** Whether the hub was named on the command line itself. */
    public boolean isExplicit() {
        return url != null;
    }

    public @Nullable Team team() {
        return team(CacheSettings.DEFAULTS);
    }

    /** The flag and the variable win over the config. */
    public @Nullable Team team(CacheSettings config) {
        String text = requireNonNullElse(
                        url, System.getenv().getOrDefault(URL_VARIABLE, requireNonNullElse(config.teamUrl(), "")))
                .strip();
        if (text.isEmpty()) {
            return null;
        }
        String token = System.getenv().getOrDefault("HEARTH_TEAM_TOKEN", "");
        return new Team(parse(text), token.isBlank() ? null : token);
    }

    public Team requireTeam() {
        return requireTeam(CacheSettings.DEFAULTS);
    }

    public Team requireTeam(CacheSettings config) {
        Team team = team(config);
        if (team == null) {
            throw new DiagnosticException("--team", "no hub is named", "give --team URL, or set " + URL_VARIABLE + ".");
        }
        return team;
    }

    private URI parse(String text) {
        if (text.matches("https?://[^/?#]+(/[^?#]*)?")) {
            try {
                return new URI(text);
            } catch (URISyntaxException e) {
                throw notAUrl(text);
            }
        }
        throw notAUrl(text);
    }

    private DiagnosticException notAUrl(String text) {
        return new DiagnosticException(
                isExplicit() ? "--team" : URL_VARIABLE,
                "\"" + text + "\" is no hub's URL",
                "write it as https://hub.example.com or http://10.0.0.5:5180.");
    }
}
