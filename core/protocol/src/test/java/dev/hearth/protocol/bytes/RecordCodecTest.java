package dev.hearth.protocol.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.settings.Settings;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RecordCodecTest {
    private static final ResolveMessages.Answers ANSWERS = new ResolveMessages.Answers(List.of(
            new ResolveMessages.Answer(new Resolution.Found(new ModuleId("/é.js", "raw")), List.of(Path.of("/a"))),
            new ResolveMessages.Answer(new Resolution.Empty(), List.of())));

    @Test
    void messagesComeBackEqual() {
        for (Object message : List.of(ANSWERS, new Scope(-7, Settings.defaults(Path.of("/project"))))) {
            assertThat(RecordCodec.read(new ByteReader(bytesOf(message)), message.getClass()))
                    .isEqualTo(message);
        }
    }

    @Test
    void damagedBytesAreRefusedWithoutACrash() {
        var random = new Random(3);
        int refused = 0;
        for (int round = 0; round < Integer.getInteger("fuzz.rounds", 20_000); round++) {
            byte[] bytes = bytesOf(ANSWERS);
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                RecordCodec.read(new ByteReader(bytes), ResolveMessages.Answers.class);
            } catch (MalformedDataException | InvalidPathException expected) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    private static byte[] bytesOf(Object message) {
        var out = new ByteWriter();
        RecordCodec.write(out, message.getClass(), message);
        return out.toByteArray();
    }
}
