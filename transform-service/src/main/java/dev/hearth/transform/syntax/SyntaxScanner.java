package dev.hearth.transform.syntax;

import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.ModuleSyntax.Trait;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Reference.Kind;
import dev.hearth.transform.syntax.Tokens.TokenType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds all that linking rewrites in compiled code, in one walk over its tokens. */
public final class SyntaxScanner {
    private final Tokens tokens;
    private final Set<String> requireNames;
    private final Set<String> importedNames = new HashSet<>();
    /** The first letters of those names, which spares most names a look-up. */
    private final BitSet importedInitials = new BitSet();

    private final List<Reference> references = new ArrayList<>();
    private final List<Mark> marks = new ArrayList<>();
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
    private final HotCalls hotCalls;

    private SyntaxScanner(Tokens tokens, Set<String> requireNames) {
        this.tokens = tokens;
        this.requireNames = requireNames;
        this.hotCalls = new HotCalls(tokens, references, marks, traits);
    }

    /** {@code requireNames} are the functions whose calls with a literal are imports of CommonJS. */
    public static ModuleSyntax scan(Tokens tokens, Set<String> requireNames) {
        return new SyntaxScanner(tokens, requireNames).run();
    }

    private ModuleSyntax run() {
        readStatements();
        for (int i = 0; i < tokens.count(); i++) {
            if (tokens.type(i) == TokenType.NAME) {
                i = visitName(i);
            }
        }
        List<ModuleSyntax.Export> exports = ModuleStatements.exports(tokens);
        references.sort(Comparator.comparingInt(Reference::start));
        marks.sort(Comparator.comparingInt(Mark::start));
        return new ModuleSyntax(List.copyOf(references), List.copyOf(marks), exports, Set.copyOf(traits));
    }

    private void readStatements() {
        for (int i = 0; i < tokens.count(); i = Math.max(i, tokens.partner(i)) + 1) {
            if (!ModuleStatements.startsAt(tokens, i)) {
                continue;
            }
            if (tokens.are(i, "export", "{")) {
                mark(Mark.Kind.EXPORT_CLAUSE, "", i, ModuleStatements.end(tokens, i));
                continue;
            }
            Reference reference = ModuleStatements.reference(tokens, i);
            references.add(reference);
            for (Reference.Binding binding : reference.bindings()) {
                if (!binding.isNamespace() && !binding.local().isEmpty()) {
                    importedNames.add(binding.local());
                    importedInitials.set(binding.local().charAt(0));
                }
            }
        }
    }

    /** Returns the last token that it has dealt with. */
    private int visitName(int i) {
        char initial = tokens.code().charAt(tokens.start(i));
        if (!requireNames.isEmpty() && isCallWithLiteral(i) && tokens.isKeyword(i, requireNames)) {
            references.add(
                    new Reference(Kind.REQUIRE, tokens.value(i + 2), tokens.start(i), tokens.end(i + 3), List.of()));
        } else if (importedInitials.get(initial) && importedNames.contains(tokens.text(i))) {
            Names.useOfImport(tokens, i).ifPresent(kind -> mark(kind, tokens.text(i), i, i));
        } else if ((initial == 'i' || initial == 'e') && ModuleStatements.startsAt(tokens, i)) {
            return ModuleStatements.end(tokens, i);
        } else if (initial == 'i' && tokens.is(i, "import") && Names.standsAlone(tokens, i)) {
            return visitImportExpression(i);
        } else if (initial == 'a' && tokens.is(i, "await") && !traits.contains(Trait.AWAITS)) {
            if (Names.standsAlone(tokens, i) && FunctionSpan.around(tokens, i).isEmpty()) {
                traits.add(Trait.AWAITS);
            }
        } else if (initial == 'e' && tokens.are(i, "eval", "(") && Names.standsAlone(tokens, i)) {
            traits.add(Trait.EVALS);

        } else {
            hotCalls.visitName(i);
        }
        return i;
    }

    private boolean isCallWithLiteral(int name) {
        return tokens.is(name + 1, '(') && tokens.isLiteralText(name + 2) && tokens.is(name + 3, ')');
    }

    private int visitImportExpression(int keyword) {
        if (tokens.are(keyword + 1, ".", "meta")) {
            visitImportMeta(keyword);
            return keyword + 2;
        }
        if (!tokens.is(keyword + 1, '(')) {
            return keyword;
        }
        if (tokens.isLiteralText(keyword + 2) && tokens.isAny(keyword + 3, ",)") && !isLeftToBrowser(keyword)) {
            int close = tokens.partner(keyword + 1);
            references.add(new Reference(
                    Kind.DYNAMIC_IMPORT,
                    tokens.value(keyword + 2),
                    tokens.start(keyword),
                    tokens.end(close),
                    List.of()));
            return Math.max(keyword, close);
        }
        mark(Mark.Kind.COMPUTED_IMPORT, "", keyword, keyword);
        return keyword;
    }

    private boolean isLeftToBrowser(int keyword) {
        return tokens.code()
                .substring(tokens.end(keyword + 1), tokens.start(keyword + 2))
                .contains("@vite-ignore");
    }

    private void visitImportMeta(int keyword) {
        mark(Mark.Kind.IMPORT_META, "", keyword, keyword + 2);
        int property = keyword + 4;
        if (!tokens.followsDot(property)) {
            // The object itself is passed on, so any property may be read.
            traits.addAll(List.of(Trait.READS_ENV, Trait.USES_HOT));
        } else if (tokens.is(property, "env")) {
            traits.add(Trait.READS_ENV);
        } else if (tokens.is(property, "hot")) {
            hotCalls.visitHot(keyword, property);
        } else if (tokens.is(property, "url") && tokens.are(keyword - 5, "new", "URL", "(")) {
            visitUrl(keyword - 2);
        }
    }

    private void visitUrl(int literal) {
        if (!tokens.isLiteralText(literal)
                || !UrlPaths.isLocal(tokens.value(literal))
                || tokens.text(literal - 1, literal).contains("@vite-ignore")) {
            return;
        }
        int call = tokens.parent(literal - 1);
        boolean startsWorker =
                call == literal - 4 && (tokens.is(call - 1, "Worker") || tokens.is(call - 1, "SharedWorker"));
        Kind kind = !startsWorker ? Kind.URL : isClassicWorker(call) ? Kind.CLASSIC_WORKER : Kind.WORKER;
        references.add(
                new Reference(kind, tokens.value(literal), tokens.start(literal), tokens.end(literal), List.of()));
    }

    private boolean isClassicWorker(int call) {
        int options = tokens.endOfExpression(call + 1) + 2;
        if (options > tokens.partner(call)) {
            return true;
        }
        return tokens.is(options, '{')
                && !tokens.text(options, tokens.partner(options)).contains("\"module\"");
    }

    private void mark(Mark.Kind kind, String name, int first, int last) {
        marks.add(new Mark(kind, name, tokens.start(first), tokens.end(last)));
    }
}
