package dev.hearth.protocol.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Vite's {@code build} option, checked and with its defaults filled in.
 *
 * @param emptyOutDir null for the usual rule: only a folder inside the root is emptied
 * @param inlineLimit a number of bytes, or a function that decides for each asset
 * @param targets in esbuild's spelling
 * @param scriptFlags further flags for esbuild's last pass over a chunk
 * @param manifest its path in the output, or null for none
 * @param legacy the options of the build for old browsers as JSON, or null for none
 * @param renderBuiltUrl the handle of the function that decides how files name each other
 * @param workerFileNames null to name workers as chunks
 * @param strictEntries whether an entry that exports nothing must not export to other chunks either
 */
public record BuildOptions(
        List<Input> inputs,
        List<Output> outputs,
        Externals externals,
        @Nullable Library library,
        @Nullable Boolean emptyOutDir,
        boolean copyPublicDir,
        Computed inlineLimit,
        List<String> targets,
        List<String> cssTargets,
        boolean minify,
        boolean cssMinify,
        boolean cssCodeSplit,
        boolean modulePreload,
        List<String> scriptFlags,
        SourceMaps sourceMaps,
        @Nullable String manifest,
        @Nullable String legacy,
        Reporting reporting,
        boolean watch,
        @Nullable String renderBuiltUrl,
        @Nullable Computed workerFileNames,
        boolean strictEntries) {
    public BuildOptions(
            List<Input> inputs,
            List<Output> outputs,
            Externals externals,
            @Nullable Library library,
            @Nullable Boolean emptyOutDir,
            boolean copyPublicDir,
            Computed inlineLimit,
            List<String> targets,
            List<String> cssTargets,
            boolean minify,
            boolean cssMinify,
            boolean cssCodeSplit,
            boolean modulePreload,
            List<String> scriptFlags,
            SourceMaps sourceMaps,
            @Nullable String manifest,
            @Nullable String legacy,
            Reporting reporting,
            boolean watch) {
        this(
                inputs,
                outputs,
                externals,
                library,
                emptyOutDir,
                copyPublicDir,
                inlineLimit,
                targets,
                cssTargets,
                minify,
                cssMinify,
                cssCodeSplit,
                modulePreload,
                scriptFlags,
                sourceMaps,
                manifest,
                legacy,
                reporting,
                watch,
                null,
                null,
                false);
    }

    /** A page, a script or a stylesheet, as the config spells it. */
    public record Input(String name, String specifier) {}

    /** An option that is a text, or else a function of the config, for {@code ConfigMessages.CALL}. */
    public record Computed(String text, @Nullable String function) {
        public static Computed of(String text) {
            return new Computed(text, null);
        }
    }

    /** Imports that are left to whoever runs the output. */
    public record Externals(
            List<String> names,
            List<TextPattern> patterns,
            @Nullable String function) {}

    /** The file name is given without its extension, unless it is a function. */
    public record Library(Computed fileName, String cssFileName, boolean isModulePackage) {}

    /** How a chunk imports and exports. */
    public enum Format {
        ES,
        CJS,
        UMD,
        IIFE
    }

    /** Whether there are source maps, and how a chunk leads to its own. */
    public enum SourceMaps {
        NONE,
        LINKED,
        INLINE,
        HIDDEN
    }

    /** An empty pattern for entries stands for the library's file name. */
    public record FileNames(Computed entries, Computed chunks, Computed assets) {}

    /** Text around a chunk: the intro and the outro are part of its code, and the others are never minified. */
    public record Additions(Computed banner, Computed intro, Computed outro, Computed footer) {}

    /**
     * One set of chunks.
     *
     * @param name the global that gets the exports of a UMD or IIFE file
     * @param globals the global that stands for each external import in such a file
     * @param paths what to write in place of each external specifier
     * @param namedExports whether a lone default export stays a property, where the format has one value for all
     */
    public record Output(
            Path folder,
            Format format,
            boolean splitting,
            FileNames fileNames,
            Additions additions,
            String name,
            Map<String, String> globals,
            Map<String, String> paths,
            boolean namedExports,
            ManualChunks manualChunks) {
        public Output(
                Path folder,
                Format format,
                boolean splitting,
                FileNames fileNames,
                Additions additions,
                String name,
                Map<String, String> globals,
                Map<String, String> paths,
                boolean namedExports) {
            this(
                    folder,
                    format,
                    splitting,
                    fileNames,
                    additions,
                    name,
                    globals,
                    paths,
                    namedExports,
                    ManualChunks.NONE);
        }
    }

    /** The specifiers that each named chunk is to hold, or a function from a module's id to a chunk's name. */
    public record ManualChunks(
            Map<String, List<String>> specifiers, @Nullable String function) {
        public static final ManualChunks NONE = new ManualChunks(Map.of(), null);
    }

    public record Reporting(boolean compressedSizes, int warningKilobytes) {}
}
