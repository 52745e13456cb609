package dev.hearth.transform.glob;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.files.Glob;
import dev.hearth.transform.Original;
import io.vertx.core.json.JsonArray;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** picomatch is what Vite and its plugins read globs with. */
class GlobAgreementTest {
    private static final List<String> PIECES = List.of(
            "a",
            "b",
            "1",
            ".js",
            "*",
            "?",
            "[ab]",
            "[a-c]",
            "[^a]",
            "{a,b}",
            "{a,b.js}",
            "{1..3}",
            "(a|b)",
            "@(a|1)",
            "+(a|b)",
            "?(a)");

    @Test
    void matchesWhatPicomatchDoes() throws IOException {
        var random = new Random(Long.getLong("seed", 5));
        List<String> paths = Stream.generate(() -> path(random, List.of("a", "b", "c", "1", "a.js"), false))
                .limit(150)
                .toList();
        // A star or a question mark before a bracket is an operator, of which picomatch's reading depends on what
        // follows.
        List<String> globs = Stream.generate(() -> path(random, PIECES, true))
                .filter(glob -> !glob.matches(".*([*?]\\(|[^/]\\*\\*|\\*\\*[^/]|[)\\]][?+]).*"))
                .limit(Integer.getInteger("fuzz.rounds", 1500))
                .toList();

        JsonArray expected = Original.ask("match-globs.mjs", JsonArray.of(globs, paths));

        for (int i = 0; i < globs.size(); i++) {
            assertThat(new JsonArray(paths.stream()
                            .filter(new Glob(globs.get(i))::matches)
                            .toList()))
                    .as(globs.get(i))
                    .isEqualTo(expected.getJsonArray(i));
        }
    }

    private static String path(Random random, List<String> pieces, boolean hasGlobstars) {
        var path = new StringBuilder("top");
        for (int names = 1 + random.nextInt(3); names > 0; names--) {
            path.append(hasGlobstars && random.nextInt(5) == 0 ? "/**/" : "/");
            random.ints(1 + random.nextInt(2), 0, pieces.size()).forEach(piece -> path.append(pieces.get(piece)));
        }
        return path.toString();
    }
}
