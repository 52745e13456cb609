package dev.hearth.engines.esbuild;

import java.util.List;

/** esbuild refused its input. */
public final class EsbuildException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<EsbuildMessage> errors;

    EsbuildException(List<EsbuildMessage> errors) {
        super(errors.get(0).place() + ": " + errors.get(0).text(), null, false, false);
        this.errors = errors;
    }

    public EsbuildMessage first() {
        return errors.get(0);
    }
}
