package dev.hearth.launcher.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.PlaywrightException;
import io.vertx.core.json.Json;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A tab of Chromium. A page under test sets {@code window.result} to a value, or to a function that gives one. */
public final class Tab implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final String READ_RESULT =
            "async () => JSON.stringify(await (typeof window.result === 'function' ? window.result() : window.result))";
    private static Browser browser;

    private final Page page = browser().newPage();
    private final List<String> errors = new ArrayList<>();
    private final Supplier<String> serverLog;
    private boolean isGreeted;

    Tab(Supplier<String> serverLog) {
        this.serverLog = serverLog;
        page.onPageError(errors::add);
        page.onConsoleMessage(message -> {
            if (message.type().equals("error") && !message.location().contains("favicon")) {
                errors.add(message.text());
            }
        });
        page.onWebSocket(socket -> {
            if (socket.url().contains("/__hearth/socket")) {
                isGreeted = false;
                socket.onFrameReceived(frame -> isGreeted = true);
            }
        });
    }

    public Page page() {
        return page;
    }

    public List<String> errors() {
        return errors;
    }

    public Tab open(String url) {
        page.navigate(url);
        return this;
    }

    public Tab run(String script) {
        page.evaluate(script);
        return this;
    }

    /** Waits for the result, which is given as JSON with single quotes for double ones. */
    public Tab sees(String expected) {
        String json = Json.encode(Json.decodeValue(expected.replace('\'', '"')));
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .atMost(PATIENCE)
                .untilAsserted(() -> assertThat(result())
                        .as(() -> "the page's result; its errors: " + errors + "; the terminal: " + serverLog.get())
                        .isEqualTo(json));
        return this;
    }

    /** Makes an edit, and waits for the result on a page that has not been loaded again. */
    public Tab seesHot(Runnable edit, String expected) {
        // A page that is still loading, or has not yet connected, rightly takes an edit by reloading.
        page.waitForLoadState();
        page.waitForCondition(() -> isGreeted);
        run("window.isSameLoad = true");
        edit.run();
        sees(expected);
        assertThat(page.evaluate("window.isSameLoad"))
                .as("no reload; the terminal: " + serverLog.get())
                .isEqualTo(true);
        return this;
    }

    /** As JSON, or what went wrong in reading it. */
    public String result() {
        try {
            return String.valueOf(page.evaluate(READ_RESULT));
        } catch (PlaywrightException whileLoading) {
            return whileLoading.getMessage();
        }
    }

    @Override
    public void close() {
        page.close();
    }

    /** One for all tests. It ends with the JVM, whose pipe it reads. */
    private static Browser browser() {
        if (browser == null) {
            List<String> flags = List.of(
                    "--disable-gpu",
                    "--disable-quic",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
            browser = Playwright.create()
                    .chromium()
                    .launch(new BrowserType.LaunchOptions()
                            .setExecutablePath(chromium())
                            .setArgs(flags));
        }
        return browser;
    }

    private static Path chromium() {
        return Optional.ofNullable(System.getenv("CHROMIUM"))
                .map(Path::of)
                .or(() -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, "chromium"))
                        .filter(Files::isExecutable)
                        .findFirst())
                .orElseThrow(() -> new IllegalStateException("put chromium on the PATH, or name it in CHROMIUM"));
    }
}
