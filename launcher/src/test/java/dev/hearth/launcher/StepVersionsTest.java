package dev.hearth.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.files.FilePaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StepVersionsTest {
    private static final Path FILE =
            Trial.CHECKOUT.resolve("core/protocol/src/main/resources/dev/hearth/protocol/cache/step-versions.txt");

    @Test
    void eachStepsVersionIsTheDigestOfItsSources() throws IOException {
        List<String> current = new ArrayList<>();
        for (String line : Files.readAllLines(FILE)) {
            List<String> words = new ArrayList<>(List.of(line.split(" ", -1)));
            if (!line.startsWith("#")) {
                words.set(1, digestOf(words.subList(2, words.size())));
            }
            current.add(String.join(" ", words));
        }
        if (Boolean.getBoolean("update")) {
            Files.writeString(FILE, String.join("\n", current) + "\n");
        }
        assertThat(Files.readAllLines(FILE))
                .as("A step's sources have changed. Run: ./check -Dtest=StepVersionsTest -Dupdate=true")
                .isEqualTo(current);
    }

    /** Comments and layout change no output, so they cost a team nothing. */
    private static String digestOf(List<String> sources) throws IOException {
        List<String> texts = new ArrayList<>();
        for (String source : sources) {
            try (Stream<Path> files = Files.walk(locate(source))) {
                for (Path file : files.filter(Files::isRegularFile)
                        .sorted(Comparator.comparing(FilePaths::slashed))
                        .toList()) {
                    texts.add(Files.readString(file)
                            .replaceAll("(?m)^\\s*(/\\*\\*.*\\*/$|/\\*\\*$|\\*[ /].*|\\*/?$|//.*|import [\\w .]+;)", "")
                            .replaceAll("\\s+", ""));
                }
            }
        }
        return Digest.ofParts(texts).brief();
    }

    private static Path locate(String source) {
        if (!source.startsWith("@")) {
            return Trial.CHECKOUT.resolve(source);
        }
        String module = source.substring(1)
                .replaceFirst("/.*", "")
                .replace("resolver", "resolver-service")
                .replace("linking", "core/linking")
                .replace("transform", "transform-service")
                .replace("protocol", "core/protocol");
        return Trial.CHECKOUT.resolve(module + "/src/main/java/dev/hearth/" + source.substring(1));
    }
}
