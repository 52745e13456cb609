package dev.hearth.linking.style;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeadingRulesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a{}@import "//x/a.css";                         | @import "//x/a.css";a{}
            @layer a,b;@import url(//x/a;b.css) layer(b);   | @layer a, b;@import url(//x/a;b.css) layer(b);@layer a,b;
            @layer a{@layer b{}}@import "x";@layer c;       | @layer a;@import "x";@layer a{@layer b{}}@layer c;
            /* @import "x"; */a{content:"@import y;"}       | /* @import "x"; */a{content:"@import y;"}
            """)
    void importsGoFirstAndLayersKeepTheirRanks(String css, String expected) {
        assertThat(LeadingRules.hoist(css)).isEqualTo(expected);
    }
}
