package dev.hearth.transform.load;

import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.transform.pipeline.Source;
import java.util.Optional;

/**
 * Finds a file's imports by pattern.
 *
 * @deprecated use {@link ImportScanner}
 */
@Deprecated
public final class ImportSurvey {
    private ImportSurvey() {}

    public static Optional<ModuleSyntax> of(Source source) {
        return ImportScanner.of(source);
    }
}
