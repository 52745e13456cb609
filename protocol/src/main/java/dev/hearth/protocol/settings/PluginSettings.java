package dev.hearth.protocol.settings;

/**
 * The hooks that the config's plugins have, so that other services know when to ask plugin-service.
 *
 * @param generation differs for each evaluation of a config that holds live functions; otherwise empty
 */
public record PluginSettings(String generation) {
    public static final PluginSettings NONE = new PluginSettings("");
}
