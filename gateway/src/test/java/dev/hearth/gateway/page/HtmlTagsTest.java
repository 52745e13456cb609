package dev.hearth.gateway.page;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

@SuppressWarnings("deprecation")
class HtmlTagsTest {
    @Test
    void readsTagsAsABrowserDoes() {
        String html = """
                <!-- <script src=no> --><title>a <b></title>
                <SCRIPT Type=module data-x="a>b" src='/a.js?x=1&amp;y'>if (a <b) "</p>"</Script>
                <img alt=it's src=/b.png>
                """;
        List<HtmlTags.Tag> tags = HtmlTags.scan(html);
        assertThat(tags)
                .extracting(tag -> tag.name() + " " + tag.value("src"))
                .containsExactly("title ", "script /a.js?x=1&y", "img /b.png");
        assertThat(tags).extracting(HtmlTags.Tag::isModuleScript).containsExactly(false, true, false);
        assertThat(html.substring(tags.get(1).end(), tags.get(1).contentEnd())).isEqualTo("if (a <b) \"</p>\"");
    }

    @Test
    void readsAnyTextToItsEnd() {
        var random = new Random(2);
        List<String> pieces = List.of("<", ">", "<script", "</script", "<!--", "-->", "=", "'", "\"", " ", "a", "/");
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 30_000); round++) {
            String html = random.ints(random.nextInt(16), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(joining());
            assertThat(HtmlTags.scan(html))
                    .as(html)
                    .allMatch(tag -> tag.end() <= tag.contentEnd() && tag.contentEnd() <= html.length());
        }
    }
}
