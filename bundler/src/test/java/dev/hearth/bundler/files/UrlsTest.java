package dev.hearth.bundler.files;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ./                | assets/a.css    | assets/b c.png | ./b%20c.png
            ./                | docs/en/a.html  | docs/img/b.png | ../img/b.png
            ./                | as/a.css        | assets/b.png   | ../assets/b.png
            https://cdn.test/ | docs/a.html     | assets/b.png   | https://cdn.test/assets/b.png
            """)
    void aFileNamesAnotherUnderTheBaseOrFromItself(String base, String file, String target, String expected) {
        assertThat(new Urls(base).from(file, target)).isEqualTo(expected);
    }
}
