package dev.hearth.transform.refresh;

import dev.hearth.protocol.sourcemap.Splice;
import dev.hearth.transform.syntax.Tokens;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Text to put around runs of tokens, nested correctly however many runs start or end at one place. */
final class Wrappers {
    private final Tokens tokens;
    private final List<Wrapper> wrappers = new ArrayList<>();

    private record Wrapper(int first, int last, String before, String after) {}

    Wrappers(Tokens tokens) {
        this.tokens = tokens;
    }

    /** Of two wrappers around the same tokens, the later one is outside. */
    void wrap(int first, int last, String before, String after) {
        wrappers.add(new Wrapper(first, last, before, after));
    }

    void applyTo(Splice splice) {
        wrappers.sort((a, b) -> (a.last - a.first) - (b.last - b.first));
        for (Wrapper innerFirst : wrappers) {
            splice.insert(tokens.end(innerFirst.last), innerFirst.after);
        }
        Collections.reverse(wrappers);
        for (Wrapper outerFirst : wrappers) {
            splice.insert(tokens.start(outerFirst.first), outerFirst.before);
        }
    }
}
