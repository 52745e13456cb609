package dev.hearth.transform.syntax;

import dev.hearth.protocol.module.Mark;
import dev.hearth.protocol.module.ModuleSyntax.Trait;
import dev.hearth.protocol.module.Reference;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds which updates a module accepts, through {@code import.meta.hot} or a variable that holds it. */
final class HotCalls {
    private static final Set<String> TAKE_SPECIFIERS = Set.of("accept", "acceptExports", "dispose", "decline");

    private final Tokens tokens;
    private final List<Reference> references;
    private final List<Mark> marks;
    private final Set<Trait> traits;
    private final Set<String> variables = new HashSet<>();

    HotCalls(Tokens tokens, List<Reference> references, List<Mark> marks, Set<Trait> traits) {
        this.marks = marks;
        this.tokens = tokens;
        this.references = references;
        this.traits = traits;
    }

    void visitHot(int importKeyword, int hot) {
        traits.add(Trait.USES_HOT);
        boolean isView = tokens.are(hot + 1, ".", "reboost") || tokens.are(hot + 1, ".", "wmr");
        boolean isKept = isView || tokens.isAny(hot + 1, ",;");
        if (isKept && tokens.is(importKeyword - 1, '=')) {
            variables.add(tokens.text(importKeyword - 2));
        }
        visitCall(isView ? hot + 2 : hot);
    }

    void visitName(int name) {
        if (!variables.isEmpty() && tokens.isKeyword(name, variables)) {
            visitCall(name);
        }
    }

    private void visitCall(int hot) {
        if (tokens.are(hot + 1, ".", "selfAccept", "(") || tokens.are(hot + 1, ".", "self", ".", "accept", "(")) {
            traits.add(Trait.ACCEPTS_SELF);
            return;
        }
        int method = hot + 2;
        int argument = method + 2;
        if (!tokens.followsDot(method)
                || !TAKE_SPECIFIERS.contains(tokens.text(method))
                || !tokens.is(method + 1, '(')) {
            return;
        }
        if (tokens.is(method, "acceptExports")) {
            visitAcceptedExports(argument);
            return;
        }
        boolean accepts = tokens.is(method, "accept");
        if (!tokens.isLiteralText(argument) && !tokens.is(argument, '[')) {
            if (accepts) {
                traits.add(Trait.ACCEPTS_SELF);
            }
            return;
        }
        for (int i = argument; i <= tokens.partner(argument); i++) {
            if (tokens.isLiteralText(i)) {
                Reference.Kind kind = accepts ? Reference.Kind.ACCEPTED : Reference.Kind.HOT_NAME;
                references.add(new Reference(kind, tokens.value(i), tokens.start(i), tokens.end(i), List.of()));
            }
        }
    }

    private void visitAcceptedExports(int argument) {
        traits.add(Trait.ACCEPTS_EXPORTS);
        for (int i = argument; i <= tokens.partner(argument); i++) {
            if (tokens.isLiteralText(i)) {
                marks.add(new Mark(Mark.Kind.ACCEPTED_EXPORT, tokens.value(i), tokens.start(i), tokens.end(i)));
            }
        }
    }
}
