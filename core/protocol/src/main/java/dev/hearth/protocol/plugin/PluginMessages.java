package dev.hearth.protocol.plugin;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.settings.PluginSettings;
import dev.hearth.protocol.settings.PluginSettings.Stage;
import dev.hearth.protocol.settings.Scope;
import dev.hearth.protocol.settings.Settings;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What plugin-service answers about modules. Replies are in the order of their questions. */
public final class PluginMessages {
    private static final Address<ResolveMessages.Questions, ResolveMessages.Answers> RESOLVE =
            new Address<>("plugin.resolve", ResolveMessages.Questions.class, ResolveMessages.Answers.class);

    /** Runs load and transform hooks. */
    public static final Address<Works, Outcomes> RUN = new Address<>("plugin.run", Works.class, Outcomes.class);
    /** The gateway says where it listens, each time that this changes. */
    public static final Address<Listening, Nothing> LISTENING =
            new Address<>("plugin.listening", Listening.class, Nothing.class);

    public static final Address<Nothing, Timings> TIMINGS =
            new Address<>("plugin.timings", Nothing.class, Timings.class);

    /** Stores all that the plugins have read so far, and gives the eras in which their work may be saved. */
    public static final Address<Nothing, Eras> CHECKPOINT =
            new Address<>("plugin.checkpoint", Nothing.class, Eras.class);

    private PluginMessages() {}

    /** Where to ask about a module's imports: through the plugins, if any of them resolves. */
    public static Address<ResolveMessages.Questions, ResolveMessages.Answers> resolverFor(Settings settings) {
        return settings.plugins().has(PluginSettings.Feature.RESOLVING) ? RESOLVE : ResolveMessages.RESOLVE;
    }

    /** The resolver with the plugins' hooks around it. */
    public static Address<ResolveMessages.Questions, ResolveMessages.Answers> resolverWithPlugins() {
        return RESOLVE;
    }

    /**
     * One crossing of a module into the engine.
     *
     * @param code null if Hearth could not load it
     * @param loadThrough the last stage whose load hooks are tried, or null if the module is past loading
     * @param part null for all hooks of those stages
     */
    public record Work(
            ModuleId id,
            @Nullable String code,
            String language,
            @Nullable Stage loadThrough,
            Stage from,
            Stage through,
            @Nullable Part part) {
        public Work(
                ModuleId id,
                @Nullable String code,
                String language,
                @Nullable Stage loadThrough,
                Stage from,
                Stage through) {
            this(id, code, language, loadThrough, from, through, null);
        }
    }

    /**
     * Some hooks of a crossing, which are cached alike.
     *
     * @param hooks their places in the settings' list
     * @param declared what an earlier hook said that the code now is, or empty
     */
    public record Part(List<Integer> hooks, String declared, boolean isCached, boolean wantsMaps) {
        public Part(List<Integer> hooks, String declared, boolean isCached) {
            this(hooks, declared, isCached, true);
        }
    }

    /**
     * What was seen of the hooks' work.
     *
     * @param isLoaded whether a load hook gave the code
     * @param isPrivate whether it may hold a secret or rests on more than its key would say, and so must not be cached
     * @param sharedInputs the state of each list of what all of a plugin's work depends on, by the list's id
     */
    public record Seen(boolean isLoaded, boolean isPrivate, Map<String, String> sharedInputs) {}

    public record Eras(Map<String, String> byGroup) {}

    /**
     * What the hooks made of it.
     *
     * @param code null if they left it as it was
     * @param loaded what a load hook gave, if it gave no source map that leads elsewhere
     * @param language what a hook said that the code now is, or empty
     * @param reached the last stage that ran, which is earlier than asked if the language changed to one to compile
     * @param repeatable false if it refers to something that only this run of the engine has
     */
    public record Outcome(
            @Nullable String code,
            @Nullable String loaded,
            List<String> maps,
            String language,
            Stage reached,
            boolean repeatable,
            Reads reads,
            @Nullable Diagnostic fault,
            Seen seen) {
        public Outcome(
                @Nullable String code,
                @Nullable String loaded,
                List<String> maps,
                String language,
                Stage reached,
                boolean repeatable,
                Reads reads,
                @Nullable Diagnostic fault) {
            this(code, loaded, maps, language, reached, repeatable, reads, fault, new Seen(false, false, Map.of()));
        }
    }

    public record Works(Scope scope, List<Work> works) {}

    public record Outcomes(List<Outcome> outcomes) {}

    /** The origin is one that a browser on this machine can open. */
    public record Listening(String origin) {}

    public record Timing(String plugin, String hook, long calls, double millis) {}

    /** @param grade {@code known}, {@code observed} or {@code opaque} */
    public record Grade(String plugin, String grade, String reason) {}

    public record Timings(List<Timing> timings, List<Grade> grades) {
        public Timings(List<Timing> timings) {
            this(timings, List.of());
        }
    }
}
