package dev.hearth.protocol.resolve;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.settings.Scope;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What resolver-service answers. Replies are in the order of their questions. */
public final class ResolveMessages {
    public static final Address<Questions, Answers> RESOLVE =
            new Address<>("resolver.resolve", Questions.class, Answers.class);

    /** The compiler options in force for each file. */
    public static final Address<TsconfigQuestions, TsconfigAnswers> TSCONFIG =
            new Address<>("resolver.tsconfig", TsconfigQuestions.class, TsconfigAnswers.class);

    private ResolveMessages() {}

    /** The rules to resolve by. */
    public enum Kind {
        IMPORT,
        REQUIRE,
        /** CSS {@code @import}: a bare name is relative first, and a package gives its {@code style}. */
        STYLE,
        /** As STYLE, with the {@code sass} condition and field, its extensions and its partials. */
        SASS,
        /** As STYLE, with the {@code less} condition, field and extension. */
        LESS,
        /** CSS {@code url()} or {@code new URL()}: a bare name is relative first, and no index is tried. */
        URL,
        /** A glob: the answer is the same glob from the top of the file system, whether or not anything matches. */
        GLOB
    }

    /** An importer that is not a file resolves as one in the root would. */
    public record Question(String specifier, ModuleId importer, Kind kind) {}

    /**
     * Equal questions from one folder share one instance within an epoch.
     *
     * @param lookups every path looked at, present or not: creating or deleting one, or editing a JSON file among them,
     *     may change the answer
     */
    public record Answer(Resolution resolution, List<Path> lookups) {}

    public record Questions(Scope scope, List<Question> questions) {}

    public record Answers(List<Answer> answers) {}

    /**
     * Files under one tsconfig in one folder share one instance within an epoch.
     *
     * @param compilerOptions JSON with sorted keys: only the options that change emitted code, and no path
     */
    public record Tsconfig(
            String compilerOptions,
            List<Path> lookups,
            @Nullable Diagnostic fault) {}

    public record TsconfigQuestions(Scope scope, List<Path> files) {}

    public record TsconfigAnswers(List<Tsconfig> answers) {}
}
