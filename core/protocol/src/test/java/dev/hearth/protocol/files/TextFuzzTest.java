package dev.hearth.protocol.files;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** {@code -Dfuzz.rounds} makes the run longer. */
class TextFuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 10_000);

    private final Random random = new Random(4);

    @Test
    void aGlobIsReadOrRefusedAndAnEscapedOneMatchesItself() {
        for (int round = 0; round < ROUNDS; round++) {
            String text = textOf("* ** ? [ ] { } ( ) , | ! @ + \\ / - ^ & $ . a é");
            assertThat(new Glob(Glob.escape(text)).matches(text)).as(text).isTrue();
            try {
                var glob = new Glob("/" + text);
                assertThat(glob.matches("/a/\0")).as(text).isEqualTo("/a/\0".matches("(?s)" + glob.regex()));
                assertThat(glob.depth()).as(text).isNotNegative();
            } catch (IllegalArgumentException refusal) {
                assertThat(text).containsAnyOf("[", "{", "(");
            }
        }
    }

    @Test
    void aPathComesBackFromItsUrl() {
        for (int round = 0; round < ROUNDS; round++) {
            String path = textOf("% 2 0 F c3 # ? + / é e\u0301 😀 ' \" \\ \0");
            assertThat(UrlPaths.decode(UrlPaths.encode(path))).contains(path);
            assertThat(UrlPaths.decode(path).orElse("")).hasSizeLessThanOrEqualTo(path.length());
        }
    }

    @Test
    void bytesAreTextOrRefusedButNeverGarbled() {
        byte[] alphabet = {0, 'a', '\r', '\n', -1, -2, (byte) 0xC3, (byte) 0xA9, (byte) 0xD8, (byte) 0xEF, (byte) 0xBB};
        for (int round = 0; round < ROUNDS; round++) {
            byte[] bytes = new byte[random.nextInt(9)];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = alphabet[random.nextInt(alphabet.length)];
            }
            try {
                assertThat(TextFiles.decode(bytes, "a.js")).doesNotContain("\uFFFD", "\r");
            } catch (DiagnosticException refusal) {
                assertThat(refusal.diagnostic().render()).contains("a.js", "save it as UTF-8");
            }
        }
    }

    private String textOf(String choices) {
        String[] pieces = choices.split(" ", -1);
        return random.ints(random.nextInt(14), 0, pieces.length)
                .mapToObj(i -> pieces[i])
                .collect(joining());
    }
}
