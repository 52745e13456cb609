package dev.hearth.protocol.diagnostic;

/** Carries a {@link Diagnostic} up a call stack, through a future or across the bus. */
public final class DiagnosticException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Diagnostic diagnostic;

    public DiagnosticException(Diagnostic diagnostic) {
        super(diagnostic.render(), null, false, false);
        this.diagnostic = diagnostic;
    }

    public DiagnosticException(String file, String problem, String fix) {
        this(Diagnostic.of(file, problem, fix));
    }

    public Diagnostic diagnostic() {
        return diagnostic;
    }
}
