package dev.hearth.protocol.settings;

import java.util.List;

/**
 * What a config asks for, in its own dialect's words, and what of that Hearth does not do.
 *
 * @param file empty if the project has none
 * @param engine {@code node} or {@code graal}; empty if the file is no script
 * @param notHonoured each as in "Hearth does not honour …"
 */
public record ConfigOutline(
        String file,
        String dialect,
        String engine,
        List<String> options,
        List<Plugin> plugins,
        List<String> notHonoured) {
    public static final ConfigOutline NONE = new ConfigOutline("", "", "", List.of(), List.of(), List.of());

    /** @param isBuiltIn whether a step of Hearth's does its work */
    public record Plugin(String name, boolean isBuiltIn, Sharing sharing) {}

    /** Whether a plugin's work is cached for the team, and why not. */
    public enum Sharing {
        SHARED,
        /** It makes no module's text. */
        NO_WORK,
        NO_KEY,
        /** It has a key, but is cached together with a plugin that has none. */
        HELD_BACK,
        /** Among a built-in plugin's options. */
        HAS_FUNCTION,
        /** Its dialect has no cache. */
        NEVER
    }
}
