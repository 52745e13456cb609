package dev.hearth.protocol.transform;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.diagnostic.Diagnostic;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.settings.Scope;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What transform-service answers. A module that can't be compiled fails alone, with a fault of its own. */
public final class TransformMessages {
    /** Replies in the order of the ids. */
    public static final Address<Compile, Compiled> COMPILE =
            new Address<>("transform.compile", Compile.class, Compiled.class);

    /** Finds what modules import without compiling them: their code is empty and their references have no spans. */
    public static final Address<Compile, Compiled> SURVEY =
            new Address<>("transform.survey", Compile.class, Compiled.class);

    /**
     * As SURVEY, from the files' own text and with no plugin. A module that plugins may give further imports comes as
     * {@code UNREPEATABLE}.
     */
    public static final Address<Compile, Compiled> SKIM =
            new Address<>("transform.skim", Compile.class, Compiled.class);

    public static final Address<Compile, SourceMaps> SOURCE_MAPS =
            new Address<>("transform.source-maps", Compile.class, SourceMaps.class);

    public static final Address<BundleRequest, Bundle> BUNDLE =
            new Address<>("transform.bundle", BundleRequest.class, Bundle.class);

    /** Makes a bundle again for the source maps of some of its modules, which few ever look at. */
    public static final Address<BundleMaps, SourceMaps> BUNDLE_MAPS =
            new Address<>("transform.bundle-maps", BundleMaps.class, SourceMaps.class);

    /** Readies the compilers for the first edit, by running every step on these modules, whatever the cache has. */
    public static final Address<Compile, Nothing> WARM_UP =
            new Address<>("transform.warm-up", Compile.class, Nothing.class);

    /** As COMPILE, but hooks that keep state run even where their work is cached. */
    public static final Address<Compile, Compiled> REPLAY =
            new Address<>("transform.replay", Compile.class, Compiled.class);

    /** Takes modules only through the hooks that come before any built-in step, for a plugin that gathers there. */
    public static final Address<Compile, Nothing> SHOW = new Address<>("transform.show", Compile.class, Nothing.class);

    public static final Address<Nothing, Observed> OBSERVED =
            new Address<>("transform.observed", Nothing.class, Observed.class);

    public static final Address<Nothing, Stats> STATS = new Address<>("transform.stats", Nothing.class, Stats.class);

    private TransformMessages() {}

    /** {@code texts} holds the source of modules that have no file of their own, such as a page's inline scripts. */
    public record Compile(Scope scope, List<ModuleId> ids, Map<ModuleId, String> texts) {}

    public record Compiled(List<CompiledModule> modules) {}

    /** For each id, JSON that leads from its compiled code to what was typed, with that text in it. */
    public record SourceMaps(List<String> maps) {}

    /**
     * Asks for package files to be bundled together, so that what they share exists once.
     *
     * @param provided files that an earlier bundle offers, which this one imports and does not copy
     */
    public record BundleRequest(Scope scope, List<ModuleId> entries, List<ModuleId> provided) {}

    /**
     * A bundle's modules have ids that change with its content.
     *
     * @param entries for each requested file, the module that stands for it
     * @param contents the files whose code is in it
     */
    public record Bundle(
            List<CompiledModule> modules,
            Map<ModuleId, ModuleId> entries,
            List<Path> contents,
            Reads reads,
            @Nullable Diagnostic fault) {}

    /** Each module is given by its code. */
    public record BundleMaps(BundleRequest bundle, List<String> codes) {}

    /**
     * Counted since the start.
     *
     * @param compiled the steps that had to run, and whose output was stored
     * @param uncached those that ran with no way to store their output
     * @param microsByStep the time of both kinds
     */
    public record Stats(
            long compiled,
            List<SlowFile> slowest,
            long uncached,
            Map<String, Long> uncachedMicrosByStep,
            Map<String, Long> microsByStep) {
        public Stats(long compiled, List<SlowFile> slowest) {
            this(compiled, slowest, 0, Map.of(), Map.of());
        }

        public long uncachedMicros() {
            return uncachedMicrosByStep.values().stream()
                    .mapToLong(Long::longValue)
                    .sum();
        }
    }

    /**
     * What the compilers' plugins without a profile have rested on, beyond what each module lists.
     *
     * @param inputs as {@code Inputs} checks them
     * @param isMixed whether one of those was seen in two states
     * @param modules those that such plugins worked on
     */
    public record Observed(Map<String, String> inputs, boolean isMixed, Set<ModuleId> modules) {}

    public record SlowFile(String path, String step, long micros) {}
}
