package dev.hearth.protocol.settings;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bus.Topic;
import dev.hearth.protocol.diagnostic.Diagnostic;
import org.jspecify.annotations.Nullable;

/** What plugin-service answers about the config. */
public final class ConfigMessages {
    /** Reads the config and env files anew. */
    public static final Address<Nothing, Loaded> LOAD = new Address<>("config.load", Nothing.class, Loaded.class);

    /** Reads the config apart from the one in use, and says what it asks for. */
    public static final Address<Nothing, ConfigOutline> OUTLINE =
            new Address<>("config.outline", Nothing.class, ConfigOutline.class);

    /** Calls a function that the config holds. */
    public static final Address<Call, Returned> CALL = new Address<>("config.call", Call.class, Returned.class);

    /** In a cluster, a plugin-service that has just started holds no config, and its plugins have seen no module. */
    public static final Topic<Nothing> STARTED = new Topic<>("config.started", Nothing.class);

    private ConfigMessages() {}

    /** With a fault, the settings are the last good ones (or the defaults), whose sources include the broken files. */
    public record Loaded(Settings settings, @Nullable Diagnostic fault) {}

    /** The arguments are a JSON array. */
    public record Call(String handle, String arguments) {}

    public record Returned(String json) {}
}
