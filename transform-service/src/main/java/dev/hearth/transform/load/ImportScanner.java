package dev.hearth.transform.load;

import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import dev.hearth.transform.pipeline.Source;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds a file's imports by pattern, which is all that is needed to know the packages of a lazy route before anyone
 * opens it. It may find too much, such as an import in a comment; that only makes a bundle larger.
 */
public final class ImportScanner {
    private static final String SPECIFIER = "\\s*+[\"'`]([^\"'`\\n$]{1,500})[\"'`]";
    private static final Pattern IMPORT = Pattern.compile("\\b(?:(?:import|export)\\s+type\\b[^;\"']{0,2000}[\"']"
            + "|(?:from|import(?:\\s*+\\((?:\\s*+/\\*.{0,200}?\\*/)?)?|Worker\\(\\s*+new URL\\()" + SPECIFIER + ")");
    private static final Pattern NEEDS_COMPILING = Pattern.compile(
            "import\\.meta\\.glob|import\\s*+\\(\\s*+(?:`[^`]*\\$|[\"'][^\"']*+[\"']\\s*+\\+)|require\\(");

    private ImportScanner() {}

    /** Empty if only compiling can tell. */
    public static Optional<ModuleSyntax> of(Source source) {
        if (source.syntax() != null) {
            return Optional.of(source.syntax());
        }
        if (FileKinds.STYLES.contains(source.language()) || source.language().equals("json")) {
            return Optional.of(ModuleSyntax.EMPTY);
        }
        if (!FileKinds.isCode(source.language())
                || NEEDS_COMPILING.matcher(source.code()).find()) {
            return Optional.empty();
        }
        List<Reference> references = IMPORT.matcher(source.code())
                .results()
                .filter(match -> match.group(1) != null)
                .map(match -> new Reference(Reference.Kind.IMPORT, match.group(1), 0, 0, List.of()))
                .toList();
        return Optional.of(new ModuleSyntax(references, List.of(), List.of(), Set.of()));
    }
}
