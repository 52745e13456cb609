package dev.hearth.protocol.settings;

import org.jspecify.annotations.Nullable;

/**
 * What only a production build and its preview need.
 *
 * @param options Vite's {@code build} option as JSON
 * @param checked the same as a build reads it; null for every other command
 */
public record BuildSettings(
        String options, ServerSettings preview, @Nullable BuildOptions checked) {
    public static final BuildSettings DEFAULTS = new BuildSettings("{}", ServerSettings.DEFAULTS);

    public BuildSettings(String options, ServerSettings preview) {
        this(options, preview, null);
    }

    public boolean isLibrary() {
        return checked != null && checked.library() != null;
    }
}
