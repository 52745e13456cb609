package dev.hearth.engines.esbuild;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.MalformedDataException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.junit5.VertxExtension;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(VertxExtension.class)
class EsbuildTest {
    private static final List<String> TYPESCRIPT = List.of("--loader=ts");
    private Esbuild esbuild;

    @BeforeEach
    void start(Vertx vertx) {
        esbuild = new Esbuild(vertx);
    }

    @AfterEach
    void stop() {
        esbuild.close();
    }

    @Test
    void stripsTypes() {
        assertThat(esbuild.transform("let a: number = 1", TYPESCRIPT).await().code())
                .isEqualTo("let a = 1;\n");
    }

    @Test
    void placesAnErrorByCharactersAndNotByBytes() {
        String source = "\nlet é = 'é' as ;";
        assertThatThrownBy(() -> esbuild.transform(source, TYPESCRIPT).await())
                .isInstanceOfSatisfying(
                        EsbuildException.class,
                        refusal -> assertThat(refusal.first().in("a.ts", source).place())
                                .hasToString("a.ts:2:16"));
    }

    @Test
    void startsAgainAfterBeingKilled() {
        esbuild.warmUp().await();
        List<ProcessHandle> running = ProcessHandle.current()
                .children()
                .filter(child -> child.info().command().orElse("").endsWith("esbuild"))
                .toList();
        assertThat(running).hasSize(1);
        running.get(0).destroyForcibly();
        assertThat(esbuild.transform("let b: 2", TYPESCRIPT).await().code()).isEqualTo("let b;\n");
    }

    @Test
    void buildsWhatAPluginResolvesAndLoads(@TempDir Path folder) {
        var plugin = new BuildPlugin() {
            @Override
            public Optional<String> resolveFilter() {
                return Optional.of(".");
            }

            @Override
            public Optional<String> loadFilter() {
                return Optional.of(".");
            }

            @Override
            public Future<Optional<Target>> resolve(Import request) {
                String name = request.specifier();
                return Future.succeededFuture(
                        Optional.of(name.equals("left") ? Target.external("out") : Target.in("made", name)));
            }

            @Override
            public Future<Optional<Contents>> load(Load request) {
                return Future.succeededFuture(
                        Optional.of(new Contents(Bytes.of("import 'left'; alert(1)"), "js", null)));
            }
        };
        List<String> flags = List.of("--bundle", "--format=esm", "--outdir=out", "--metafile");
        var built = esbuild.build(folder, List.of(new Esbuild.Entry("a", "entry")), flags, plugin)
                .await();
        assertThat(built.files().get(0).contents().text()).contains("import \"out\";", "alert(1)");
        assertThat(built.metafile()).contains("made:entry");
    }

    @Test
    void refusesDamagedPacketsWithoutCrashing() {
        var body = Map.<String, Object>of("a", List.of(1, true, "text", new byte[3], Map.of("b", Packet.NONE)));
        byte[] framed = new Packet(7, true, body).encode();
        var random = new Random(1);
        int refused = 0;
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 20_000); round++) {
            byte[] bytes = Arrays.copyOfRange(framed, 4, framed.length - random.nextInt(3));
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                Packet.decode(bytes);
            } catch (MalformedDataException expected) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, Integer.getInteger("fuzz.rounds", 20_000) - 1);
    }
}
