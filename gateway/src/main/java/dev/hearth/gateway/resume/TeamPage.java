package dev.hearth.gateway.resume;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.files.Inputs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;

/**
 * A page's packs as they go to the hub, with marks in the place of this machine's paths and of the client's URL.
 *
 * @param depth how many folders above the root lies the one that holds all that the page was made from
 * @param facts what those paths held
 * @param sharedInputs the states of the plugins' lists of inputs, by id
 * @param entries the URLs of the page's own modules
 * @param lastImports what follows the packs in the script that loads them
 */
record TeamPage(
        int depth,
        List<FileFact> facts,
        Map<String, String> sharedInputs,
        List<String> entries,
        String lastImports,
        List<Pack> packs) {
    /** Format 1 does not say which packs import lazily, which only makes a lazy route wait longer. */
    private static final int FORMAT = 2;

    private static final int DEEPEST = 64;
    private static final int MOST_BYTES = 256 << 20;
    private static final int BUFFER_BYTES = 1 << 16;

    /** The texts are its header and then each of its modules. */
    record Pack(List<Bytes> texts, boolean importsLazily) {}

    Bytes encode() {
        var out = new ByteWriter().number(depth);
        out.list(facts, fact -> out.text(fact.path()).text(fact.kind().name()).text(fact.state()));
        Inputs.write(out, sharedInputs);
        out.list(entries, out::text).text(lastImports);
        out.list(
                packs,
                pack -> out.list(pack.texts(), text -> out.bytes(text.array())).flag(pack.importsLazily()));
        return deflated(out.toByteArray());
    }

    /** A large page would otherwise be stored in parts, and be copied whole at every step of its way. */
    private static Bytes deflated(byte[] plain) {
        var packed = new ByteArrayOutputStream();
        var deflater = new Deflater(Deflater.BEST_SPEED);
        try (var out = new DeflaterOutputStream(packed, deflater, BUFFER_BYTES)) {
            out.write(plain);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return Bytes.wrap(new ByteWriter()
                .number(FORMAT)
                .number(plain.length)
                .bytes(packed.toByteArray())
                .toByteArray());
    }

    private static byte[] inflated(ByteReader in) throws DataFormatException {
        byte[] plain =
                new byte[in.upTo((int) Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 8))];
        var inflater = new Inflater();
        try {
            inflater.setInput(in.bytes());
            if (inflater.inflate(plain) != plain.length) {
                throw new DataFormatException("the page is cut short");
            }
            return plain;
        } finally {
            inflater.end();
        }
    }

    /** One that is damaged or of an unknown format is a miss. */
    static Optional<TeamPage> decode(Bytes stored) {
        try {
            var outer = new ByteReader(stored.array());
            long format = outer.number();
            if (format < 1 || format > FORMAT) {
                return Optional.empty();
            }
            var in = new ByteReader(inflated(outer));
            return Optional.of(new TeamPage(
                    in.upTo(DEEPEST),
                    in.list(() -> new FileFact(in.text(), FileFact.Kind.valueOf(in.text()), in.text())),
                    Inputs.read(in),
                    in.list(in::text),
                    in.text(),
                    in.list(() -> new Pack(in.list(() -> Bytes.wrap(in.bytes())), format > 1 && in.flag()))));
        } catch (MalformedDataException | DataFormatException | IllegalArgumentException unusable) {
            return Optional.empty();
        }
    }

    boolean holdsIn(Path root) {
        try {
            return FactCheck.allHold(facts, root);
        } catch (InvalidPathException foreign) {
            return false;
        }
    }
}
