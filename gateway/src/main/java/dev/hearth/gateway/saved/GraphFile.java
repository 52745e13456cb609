package dev.hearth.gateway.saved;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.saved.GraphContents.SavedBundle;
import dev.hearth.gateway.saved.GraphContents.SavedModule;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.bytes.MalformedDataException;
import dev.hearth.protocol.bytes.RecordCodec;
import dev.hearth.protocol.files.SealedFile;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reuse;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.transform.TransformMessages.Bundle;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A saved graph on disk. Paths and answers are written once and then named by number, as modules share most of them.
 * Each bundle's code has a file of its own, which is written only when the bundle is new.
 *
 * @param saveId ties it to the other files of one save
 * @param inventory the watcher's, of all that it was made from
 */
public record GraphFile(String saveId, Bytes inventory, GraphContents contents) {
    private static final int FORMAT = 1;
    private static final String NAME = "modules";
    private static final String BUNDLE = "bundle-";

    public static Optional<GraphFile> read(Path folder) {
        return SealedFile.read(folder.resolve(NAME), FORMAT, in -> new Reader(in, folder).read());
    }

    public void write(Path folder) throws IOException {
        Set<String> names = new HashSet<>();
        for (SavedBundle saved : contents.bundles()) {
            Path file = folder.resolve(nameOf(saved.bundle()));
            names.add(nameOf(saved.bundle()));
            if (!Files.exists(file)) {
                var out = new ByteWriter();
                SealedFile.write(
                        file,
                        FORMAT,
                        out.list(saved.bundle().modules(), module -> writeCode(writeId(out, module.id()), module)));
            }
        }
        SealedFile.write(folder.resolve(NAME), FORMAT, new Writer().write(this));
        for (File old : requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            if (old.getName().startsWith(BUNDLE) && !names.contains(old.getName())) {
                old.delete();
            }
        }
    }

    /** A bundle's ids change with its code, and what is known of that code changes with Hearth. */
    private static String nameOf(Bundle bundle) {
        var out = new ByteWriter();
        bundle.modules().forEach(module -> module.syntax().writeTo(writeId(out, module.id())));
        return BUNDLE + Digest.of(out.toByteArray()).brief();
    }

    private static ByteWriter writeId(ByteWriter out, ModuleId id) {
        return out.text(id.path()).text(id.query());
    }

    private static void writeCode(ByteWriter out, CompiledModule module) {
        module.syntax().writeTo(out.text(module.code()));
    }

    @SuppressWarnings("IdentityHashMapUsage")
    private static final class Writer {
        private final ByteWriter out = new ByteWriter();
        private final Map<Path, Integer> paths = new HashMap<>();
        private final IdentityHashMap<Answer, Integer> answers = new IdentityHashMap<>();

        ByteWriter write(GraphFile file) {
            out.text(file.saveId()).bytes(file.inventory().array());
            out.list(file.contents().bundles(), this::bundle);
            return out.list(file.contents().modules(), this::module);
        }

        private void bundle(SavedBundle saved) {
            Bundle bundle = saved.bundle();
            out.list(saved.provided(), id -> writeId(out, id)).text(nameOf(bundle));
            out.list(bundle.entries().entrySet(), entry -> writeId(writeId(out, entry.getKey()), entry.getValue()));
            out.list(bundle.contents(), this::path);
            reads(bundle.reads());
        }

        private void module(SavedModule saved) {
            CompiledModule module = saved.module();
            writeId(out, module.id());
            if (!module.id().path().startsWith(BuiltIns.BUNDLE)) {
                writeCode(out, module);
                reads(module.reads());
                out.flag(module.reuse() == Reuse.FREE);
            }
            List<Answer> resolved = saved.answers();
            out.flag(resolved != null)
                    .list(requireNonNullElse(resolved, List.<Answer>of()), this::answer)
                    .text(saved.inlineText());
        }

        private void answer(Answer answer) {
            if (isNew(answers, answer)) {
                out.flag(answer.resolution() instanceof Resolution.Found);
                if (answer.resolution() instanceof Resolution.Found found) {
                    writeId(out, found.id());
                } else {
                    RecordCodec.write(out, Resolution.class, answer.resolution());
                }
                out.list(answer.lookups(), this::path);
            }
        }

        private void reads(Reads reads) {
            out.list(reads.files(), this::path).list(reads.folders(), this::path);
        }

        private void path(Path path) {
            if (isNew(paths, path)) {
                out.text(path.toString());
            }
        }

        /** Writes a value's number. The next free one says that the value itself follows. */
        private <T> boolean isNew(Map<T, Integer> numbers, T value) {
            Integer known = numbers.putIfAbsent(value, numbers.size());
            out.number(known != null ? known : numbers.size() - 1);
            return known == null;
        }
    }

    private static final class Reader {
        private final ByteReader in;
        private final Path folder;
        private final List<Path> paths = new ArrayList<>();
        private final List<Answer> answers = new ArrayList<>();
        private final Map<ModuleId, CompiledModule> bundled = new HashMap<>();

        Reader(ByteReader in, Path folder) {
            this.in = in;
            this.folder = folder;
        }

        GraphFile read() {
            String saveId = in.text();
            Bytes inventory = Bytes.wrap(in.bytes());
            List<SavedBundle> bundles = in.list(this::bundle);
            return new GraphFile(saveId, inventory, new GraphContents(in.list(this::module), bundles));
        }

        private SavedBundle bundle() {
            Set<ModuleId> provided = Set.copyOf(in.list(() -> id(in)));
            Path file = folder.resolve(in.text());
            Optional<List<CompiledModule>> modules = SealedFile.read(
                    file,
                    FORMAT,
                    codes -> codes.list(() -> {
                        ModuleId id = id(codes);
                        String code = codes.text();
                        return new CompiledModule(
                                id, code, ModuleSyntax.readFrom(codes, code.length()), Reads.NONE, null);
                    }));
            if (modules.isEmpty()) {
                // Otherwise it would never be written again.
                file.toFile().delete();
                throw new MalformedDataException("a bundle's file is damaged or gone");
            }
            modules.get().forEach(module -> bundled.put(module.id(), module));
            Map<ModuleId, ModuleId> entries = new HashMap<>();
            for (long left = in.number(); left > 0; left--) {
                entries.put(id(in), id(in));
            }
            return new SavedBundle(provided, new Bundle(modules.get(), entries, in.list(this::path), reads(), null));
        }

        private SavedModule module() {
            ModuleId id = id(in);
            CompiledModule module = bundled.get(id);
            if (module == null) {
                String code = in.text();
                ModuleSyntax syntax = ModuleSyntax.readFrom(in, code.length());
                module = new CompiledModule(
                        id, code, syntax, reads(), null, null, in.flag() ? Reuse.FREE : Reuse.WITH_REPLAY);
            }
            boolean isResolved = in.flag();
            List<Answer> resolved = in.list(this::answer);
            return new SavedModule(module, isResolved ? resolved : null, in.text());
        }

        private Answer answer() {
            int number = in.upTo(answers.size());
            if (number == answers.size()) {
                Resolution resolution =
                        in.flag() ? new Resolution.Found(id(in)) : (Resolution) RecordCodec.read(in, Resolution.class);
                answers.add(new Answer(resolution, in.list(this::path)));
            }
            return answers.get(number);
        }

        private Reads reads() {
            return new Reads(in.list(this::path), in.list(this::path));
        }

        private Path path() {
            int number = in.upTo(paths.size());
            if (number == paths.size()) {
                paths.add(Path.of(in.text()));
            }
            return paths.get(number);
        }

        private static ModuleId id(ByteReader from) {
            return new ModuleId(from.text(), from.text());
        }
    }
}
