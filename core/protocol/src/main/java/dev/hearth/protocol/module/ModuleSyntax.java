package dev.hearth.protocol.module;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What linking needs to know of compiled code. Both lists of spans are in the order of the text. */
public record ModuleSyntax(List<Reference> references, List<Mark> marks, List<Export> exports, Set<Trait> traits) {
    public static final ModuleSyntax EMPTY = new ModuleSyntax(List.of(), List.of(), List.of(), Set.of());

    /** The export through which a converted CommonJS module offers its properties as a namespace. */
    public static final String COMMONJS_NAMESPACE = "__commonjs";

    /** The export that is a converted CommonJS module's own {@code module.exports}. */
    public static final String COMMONJS_EXPORTS = "module.exports";

    private static final Reference.Kind[] REFERENCE_KINDS = Reference.Kind.values();
    private static final Mark.Kind[] MARK_KINDS = Mark.Kind.values();
    private static final Trait[] TRAITS = Trait.values();

    public record Export(String exported, String local) {}

    /** Facts about a whole module. */
    public enum Trait {
        AWAITS,
        /** It calls {@code eval} directly, so its names can be neither trusted to be unique nor rewritten. */
        EVALS,
        READS_ENV,
        USES_HOT,
        ACCEPTS_SELF,
        /** It only passes on a CommonJS module, whose names are unknown until it has run. */
        COMMONJS,
        /** More than its files and the settings went into it. No entry stores this, as a later step may bring it. */
        UNREPEATABLE,
        /** It accepts its own updates on behalf of importers that use only the exports that its marks name. */
        ACCEPTS_EXPORTS,
        /** Its default imports of CommonJS are {@code module.exports} always, as on Node. No entry stores this. */
        NODE_INTEROP
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public ModuleSyntax with(Trait trait) {
        Set<Trait> more = new HashSet<>(traits);
        more.add(trait);
        return new ModuleSyntax(references, marks, exports, Set.copyOf(more));
    }

    /** This form is stored in cache entries: a change to it needs a new version of every step that writes it. */
    public void writeTo(ByteWriter out) {
        out.list(
                references,
                reference -> out.number(indexOf(REFERENCE_KINDS, reference.kind()))
                        .text(reference.specifier())
                        .number(reference.start())
                        .number(reference.end())
                        .list(
                                reference.bindings(),
                                binding -> out.text(binding.imported()).text(binding.local())));
        out.list(
                marks,
                mark -> out.number(indexOf(MARK_KINDS, mark.kind()))
                        .text(mark.name())
                        .number(mark.start())
                        .number(mark.end()));
        out.list(exports, export -> out.text(export.exported()).text(export.local()));
        out.list(new TreeSet<>(traits), trait -> out.number(indexOf(TRAITS, trait)));
    }

    public static ModuleSyntax readFrom(ByteReader in, int codeLength) {
        return new ModuleSyntax(
                in.list(() -> new Reference(
                        in.oneOf(REFERENCE_KINDS),
                        in.text(),
                        in.upTo(codeLength),
                        in.upTo(codeLength),
                        in.list(() -> new Reference.Binding(in.text(), in.text())))),
                in.list(() -> new Mark(in.oneOf(MARK_KINDS), in.text(), in.upTo(codeLength), in.upTo(codeLength))),
                in.list(() -> new Export(in.text(), in.text())),
                Set.copyOf(in.list(() -> in.oneOf(TRAITS))));
    }

    private static <T> int indexOf(T[] constants, T constant) {
        return Arrays.asList(constants).indexOf(constant);
    }
}
