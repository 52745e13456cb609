package dev.hearth.gateway.resume;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.files.Inputs;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A page's packs as they go to the hub, with marks in the place of this machine's paths and of the client's URL.
 *
 * @param depth how many folders above the root lies the one that holds all that the page was made from
 * @param facts what those paths held
 * @param sharedInputs the states of the plugins' lists of inputs, by id
 * @param entries the URLs of the page's own modules
 * @param lastImports what follows the packs in the script that loads them
 * @param packs each one's header and modules
 */
record TeamPage(
        int depth,
        List<FileFact> facts,
        Map<String, String> sharedInputs,
        List<String> entries,
        String lastImports,
        List<List<Bytes>> packs) {
    private static final int FORMAT = 1;
    private static final int DEEPEST = 64;

    Bytes encode() {
        var out = new ByteWriter().number(FORMAT).number(depth);
        out.list(facts, fact -> out.text(fact.path()).text(fact.kind().name()).text(fact.state()));
        Inputs.write(out, sharedInputs);
        out.list(entries, out::text).text(lastImports);
        return Bytes.wrap(out.list(packs, texts -> out.list(texts, text -> out.bytes(text.array())))
                .toByteArray());
    }

    /** One that is damaged or of another format is a miss. */
    static Optional<TeamPage> decode(Bytes stored) {
        try {
            var in = new ByteReader(stored.array());
            return in.number() != FORMAT
                    ? Optional.empty()
                    : Optional.of(new TeamPage(
                            in.upTo(DEEPEST),
                            in.list(() -> new FileFact(in.text(), FileFact.Kind.valueOf(in.text()), in.text())),
                            Inputs.read(in),
                            in.list(in::text),
                            in.text(),
                            in.list(() -> in.list(() -> Bytes.wrap(in.bytes())))));
        } catch (MalformedDataException | IllegalArgumentException unusable) {
            return Optional.empty();
        }
    }

    boolean holdsIn(Path root) {
        try {
            return facts.stream()
                    .allMatch(fact -> PathStates.of(root.resolve(fact.path()).normalize(), fact.kind())
                            .equals(fact.state()));
        } catch (InvalidPathException foreign) {
            return false;
        }
    }
}
