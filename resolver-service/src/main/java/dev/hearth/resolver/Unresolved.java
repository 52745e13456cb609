package dev.hearth.resolver;

import static java.util.Objects.requireNonNull;

import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.resolve.Resolution;

/** Ends a search whose specifier can mean nothing else. */
final class Unresolved extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String fix;

    Unresolved(String problem, String fix) {
        super(problem, null, false, false);
        this.fix = fix;
    }

    Unresolved(Diagnostic cause) {
        this(cause.place() + ": " + cause.problem(), cause.fix());
    }

    Resolution.Missing resolution() {
        return new Resolution.Missing(requireNonNull(getMessage()), fix);
    }
}
