package dev.hearth.linking.page;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PagePartsTest {
    @Test
    void findsEveryUrlAndLeavesTheRestAsItWasTyped() {
        PageParts page = PageParts.of("""
                <!--<img src=/no>--><IMG srcset="data:a,b 1x, /b.png 2x,/c.png"><img vite-ignore src=/kept.png>
                <meta property=og:image content='/d.png?a&#38;b'><a href=/link.png><object data=/e.svg>""");
        var edits = new PageEdits(page.html());

        page.parts()
                .forEach(part -> edits.relink(
                        (PagePart.UrlAttribute) part, url -> url.specifier().replace("/", "/x/")));

        assertThat(edits.apply("")).isEqualTo("""
                <!--<img src=/no>--><IMG srcset="data:a,b 1x, /x/b.png 2x,/x/c.png"><img vite-ignore src=/kept.png>
                <meta property=og:image content="/x/d.png?a&amp;b"><a href=/link.png><object data="/x/e.svg">""");
    }

    @Test
    void aSheetInAnInertElementOrWithAMediaQueryIsConditional() {
        String link = "<link rel=stylesheet href=a.css>";
        PageParts page = PageParts.of("<noscript>" + link + "</noscript>" + link + link.replace(">", " media=print>"));

        assertThat(page.parts())
                .extracting(part -> ((PagePart.SheetLink) part).isConditional())
                .containsExactly(true, false, true);
    }

    @Test
    void aNonceGoesOnGuardedTagsThatHaveNone() {
        assertThat(new PageEdits("<script nonce=own></script><link rel=icon><style></style></head>").apply("n"))
                .isEqualTo("<script nonce=own></script><link rel=icon><style nonce=\"n\"></style>"
                        + "<meta property=\"csp-nonce\" nonce=\"n\"></head>");
    }
}
