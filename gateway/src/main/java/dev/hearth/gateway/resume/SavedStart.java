package dev.hearth.gateway.resume;

import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.files.Inputs;
import dev.hearth.protocol.files.SealedFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The small part of a save, which a start reads before it serves anything.
 *
 * @param saveId ties it to the saved graph and the saved page
 * @param eras those in which the plugins did their work
 * @param compilerInputs what compilers' plugins without a profile have read
 * @param observed the modules that those worked on
 * @param distrusted the ones of these that came out otherwise from the same inputs, and are never taken again
 * @param wasLarge whether pages loaded enough modules for packs
 * @param requests as {@code SavedRequests} writes them
 */
record SavedStart(
        Digest conditions,
        String saveId,
        Map<String, String> eras,
        Map<String, String> compilerInputs,
        Set<String> observed,
        Set<String> distrusted,
        boolean wasLarge,
        Bytes requests) {
    private static final int FORMAT = 1;
    private static final String NAME = "start";

    static Optional<SavedStart> read(Path folder) {
        return SealedFile.read(
                folder.resolve(NAME),
                FORMAT,
                in -> new SavedStart(
                        new Digest(in.text()),
                        in.text(),
                        Inputs.read(in),
                        Inputs.read(in),
                        Set.copyOf(in.list(in::text)),
                        Set.copyOf(in.list(in::text)),
                        in.flag(),
                        Bytes.wrap(in.bytes())));
    }

    void write(Path folder) throws IOException {
        var out = new ByteWriter().text(conditions.hex()).text(saveId);
        Inputs.write(out, eras);
        Inputs.write(out, compilerInputs);
        out.list(observed, out::text).list(distrusted, out::text).flag(wasLarge).bytes(requests.array());
        SealedFile.write(folder.resolve(NAME), FORMAT, out);
    }
}
