package dev.hearth.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.Trial;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs {@code ./hearth} as a user does. */
class CommandLineTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @TempDir
    Path folder;

    private record Launched(Process process, Path output) {
        String text() throws IOException {
            return Files.readString(output);
        }

        String url() throws IOException {
            await().atMost(Duration.ofMinutes(3)).until(() -> text().contains("http://"));
            return text().replaceFirst("(?s).*(http://\\S+).*", "$1");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --version          | 0 | hearth 0.
            dev --nonsense     | 2 | Unknown option: '--nonsense'
            dev --pack maybe   | 2 | --pack
            dev no-such-folder | 1 | no-such-folder: there is no such folder
            """)
    void answersInOneLine(String arguments, int status, String text) throws Exception {
        Launched hearth = launch(arguments.split(" "));
        assertThat(hearth.process().waitFor()).isEqualTo(status);
        assertThat(hearth.text().lines().filter(line -> !line.startsWith("Building") && !line.startsWith(" ")))
                .singleElement()
                .asString()
                .contains(text);
    }

    @Test
    void servesTheExampleOnTheNextFreePortAndLeavesNoChild() throws Exception {
        try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Path config = Files.writeString(
                    folder.resolve("hearth.config.json"), "{ \"server\": { \"port\": " + taken.getLocalPort() + " } }");
            String example = Trial.CHECKOUT.resolve("examples/hello").toString();
            Launched hearth = launch("dev", example, "--cache-dir", "cache", "--config", config.toString());
            assertThat(URI.create(hearth.url()).getPort()).isGreaterThan(taken.getLocalPort());
            Tab tab = trial.open(hearth.url())
                    .run("window.result = () => document.querySelector('output')?.textContent; 0");
            assertThat(tab.sees("'1 log'").errors()).isEmpty();
            List<ProcessHandle> children = hearth.process().descendants().toList();
            assertThat(children).isNotEmpty();
            hearth.process().destroy();
            hearth.process().waitFor();
            assertThat(children).noneMatch(ProcessHandle::isAlive);
        }
    }

    private Launched launch(String... arguments) throws IOException {
        Path output = folder.resolve("output.txt");
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of(Trial.CHECKOUT.resolve("hearth").toString()), Stream.of(arguments))
                                .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        trial.keep(process::destroyForcibly);
        return new Launched(process, output);
    }
}
