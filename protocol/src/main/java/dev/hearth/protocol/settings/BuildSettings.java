package dev.hearth.protocol.settings;

/**
 * What only a production build and its preview need.
 *
 * @param options Vite's {@code build} option as JSON
 */
public record BuildSettings(String options, ServerSettings preview) {
    public static final BuildSettings DEFAULTS = new BuildSettings("{}", ServerSettings.DEFAULTS);
}
