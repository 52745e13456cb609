package dev.hearth.launcher.hub;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Dialog;
import com.microsoft.playwright.Page;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.util.List;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DashboardTest {
    private static final String HOSTILE = "src/<img src=x onerror=alert(1)>.ts";

    @RegisterExtension
    final SharedHub hub = new SharedHub();

    @RegisterExtension
    final Trial trial = new Trial();

    @Test
    void showsADevServersServicesAndSlowestFiles() {
        trial.open(trial.project().write("main.ts", "window.result = 1 as number;"), PackMode.NEVER)
                .sees("1");
        Tab tab = trial.open(trial.server().url() + "__hearth/");
        for (String service : List.of("resolver", "transform", "cache")) {
            assertThat(tab.page().locator("#services")).containsText(Pattern.compile(service + "[1-9]\\d* message"));
        }
        assertThat(tab.page().locator("#slowest")).containsText("main.ts");
        assertThat(tab.page().locator("#entries")).containsText("main.ts");
        assertThat(tab.page().locator("canvas")).hasCount(2);
        Assertions.assertThat(tab.errors()).isEmpty();
    }

    @Test
    void signsInSearchesShowsAndPurgesByKeyboardWithNamesAsText() {
        hub.admin().batches().upload(List.of(Rest.entry(HOSTILE, "</pre><img src=y>"), Rest.entry("src/other.ts", "")));
        Page page = trial.open(hub.admin().url()).page();
        page.onDialog(Dialog::accept);
        assertThat(page.locator("#token")).isFocused();
        page.keyboard().type(Rest.ADMIN_TOKEN + "\n");
        assertThat(page.locator("#entries tr")).hasCount(2);
        page.locator("#search").pressSequentially("onerror");
        assertThat(page.locator("#entries button")).hasText(new String[] {HOSTILE});
        page.locator("#entries button").press("Enter");
        assertThat(page.locator("#entry-code")).hasText("</pre><img src=y>");
        assertThat(page.locator("main img, dialog img")).hasCount(0);
        page.keyboard().press("Escape");
        page.locator("#purge").press("Enter");
        assertThat(page.locator("#entries-note")).hasText("1 purged");
        Assertions.assertThat(hub.admin().get("/cache").getLong("entries")).isOne();
    }
}
