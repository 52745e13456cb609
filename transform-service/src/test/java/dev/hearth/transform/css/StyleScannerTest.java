package dev.hearth.transform.css;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StyleScannerTest {
    @Test
    void findsLocalUrlsHoweverTheyAreWritten() {
        var scanner = StyleScanner.scan("""
                @import url("a.css") screen; @IMPORT 'b.css';
                /* url(no.png) */ a::after { content: "url(no.png)"; }
                b { background: URL( my\\ one.png ), url('t(w)o.svg#x'), url(data:image/png;base64,AA), url(#id);
                    mask: image-set("three.png" 1x, url(four.png) type("image/png")); }
                """);
        assertThat(scanner.urls())
                .extracting(StyleScanner.Url::path)
                .containsExactly("my one.png", "t(w)o.svg", "three.png", "four.png");
        assertThat(scanner.imports())
                .extracting(rule -> rule.url() + rule.conditions())
                .containsExactly("a.cssscreen", "b.css");
    }

    @Test
    void readsAnyTextToItsEnd() {
        var random = new Random(8);
        List<String> pieces =
                List.of("@import", "url(", "image-set(", ")", "'", "\"", "\\", "/*", "*/", ";", "\n", " ", "a", "#");
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 30_000); round++) {
            String css = random.ints(random.nextInt(12), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(joining());
            assertThat(StyleScanner.scan(css).urls()).as(css).allMatch(url -> url.end() <= css.length());
        }
    }

    @Test
    void anyModuleIsReadAndOnlyItsOwnSyntaxChanges() {
        var random = new Random(13);
        List<String> pieces = List.of(
                "@value ", "a", "b", ":", ";", ":export", "{", "}", "composes:", " from ", "'", "$1", "\\", " ");
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 20_000); round++) {
            String css = random.ints(random.nextInt(16), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(joining());
            String left = new InteroperableCss(css, "a.module.css").css();
            assertThat(left.equals(css) || css.matches(".*(@value|:export|composes).*"))
                    .as(css)
                    .isTrue();
        }
    }
}
