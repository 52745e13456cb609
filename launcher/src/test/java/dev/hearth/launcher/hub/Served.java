package dev.hearth.launcher.hub;

import dev.hearth.cache.CacheOptions;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PackMode;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** What a browser would be sent for a project's front page, fetched without one. */
final class Served {
    private static final Pattern URL = Pattern.compile("(?:src=|href=|import |from |import\\()\"(/[^\"]+)\"");

    private Served() {}

    /** Everything that the front page leads to, without the stamps of hot updates. */
    static Map<String, String> by(RunningHearth server) {
        Map<String, String> served = new TreeMap<>();
        Deque<String> pending = new ArrayDeque<>(List.of("/"));
        while (!pending.isEmpty()) {
            String url = pending.remove();
            if (!served.containsKey(withoutStamps(url)) && !url.matches(".*/client/.*(?<!env)\\.js")) {
                String body = withoutPackTags(server.get(url).body());
                served.put(withoutStamps(url), withoutStamps(body));
                URL.matcher(body)
                        .results()
                        .forEach(found -> pending.add(found.group(1).replace("&amp;", "&")));
            }
        }
        return served;
    }

    static String text(RunningHearth server) {
        return String.join("\n", by(server).values());
    }

    static Map<String, String> withNoCache(TinyProject project, PackMode pack) {
        Path nowhere = project.root().resolveSibling("no-cache");
        var invocation = new Invocation(
                project.root(),
                false,
                nowhere,
                EngineChoice.AUTO,
                null,
                null,
                "127.0.0.1",
                0,
                pack,
                List.of(),
                false,
                true);
        try (var fresh = new RunningHearth(invocation, new CacheOptions(nowhere, true, project.root(), null))) {
            return by(fresh);
        }
    }

    /** Which packs have tags depends on the loads before. Without them, the page's script imports the same packs. */
    private static String withoutPackTags(String page) {
        return page.replaceAll("<script defer crossorigin src=\"[^\"]*/packs/[^>]*></script>|&amp;tagged=[\\w.]+", "");
    }

    private static String withoutStamps(String text) {
        return text.replaceAll("(\\?|&|&amp;)t=\\d+|data-hearth=\"[^\"]*\"", "");
    }
}
