package dev.hearth.transform.load;

import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reference;
import dev.hearth.transform.pipeline.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds a file's imports by pattern, which is all that is needed to know the packages of a lazy route before anyone
 * opens it. It may find too much, such as an import in a comment; that only makes a bundle larger.
 */
public final class ImportScanner {
    private static final String SPECIFIER = "\\s*+[\"'`]([^\"'`\\n$]{1,500})[\"'`]";
    private static final Pattern IMPORT = Pattern.compile("\\b(?:(?:import|export)\\s+type\\b[^;\"']{0,2000}[\"']"
            + "|(?:from|import(?:\\s*+\\((?:\\s*+/\\*.{0,200}?\\*/)?)?|Worker\\(\\s*+new URL\\()" + SPECIFIER + ")");
    private static final Pattern NEEDS_COMPILING =
            Pattern.compile("import\\.meta\\.glob|import\\s*+\\(\\s*+(?:`[^`]*\\$|[\"'][^\"']*+[\"']\\s*+\\+)");

    private ImportScanner() {}

    /** Empty if only compiling can tell. */
    public static Optional<ModuleSyntax> of(Source source) {
        if (source.syntax() != null) {
            return Optional.of(source.syntax());
        }
        if (FileKinds.STYLES.contains(source.language()) || source.language().equals("json")) {
            return Optional.of(ModuleSyntax.EMPTY);
        }
        if (!FileKinds.isCode(source.language()) || needsCompiling(source.code())) {
            return Optional.empty();
        }
        List<Reference> references = new ArrayList<>();
        for (String specifier : specifiersIn(source.code())) {
            references.add(new Reference(Reference.Kind.IMPORT, specifier, 0, 0, List.of()));
        }
        return Optional.of(new ModuleSyntax(references, List.of(), List.of(), Set.of()));
    }

    private static boolean needsCompiling(String code) {
        Matcher matcher = NEEDS_COMPILING.matcher(code);
        return code.contains("require(")
                || placesOf(code, "import").stream()
                        .anyMatch(at -> matcher.region(at, code.length()).lookingAt());
    }

    private static List<String> specifiersIn(String code) {
        List<String> specifiers = new ArrayList<>();
        Matcher matcher = IMPORT.matcher(code).useTransparentBounds(true);
        int end = 0;
        for (int at : placesOf(code, "import", "export type", "from", "Worker(")) {
            if (at >= end && matcher.region(at, code.length()).lookingAt()) {
                end = matcher.end();
                if (matcher.group(1) != null) {
                    specifiers.add(matcher.group(1));
                }
            }
        }
        return specifiers;
    }

    /** Searching for the words first is many times faster than trying the pattern at each character. */
    private static List<Integer> placesOf(String code, String... words) {
        List<Integer> places = new ArrayList<>();
        for (String word : words) {
            for (int at = code.indexOf(word); at >= 0; at = code.indexOf(word, at + 1)) {
                places.add(at);
            }
        }
        Collections.sort(places);
        return places;
    }
}
