package dev.hearth.protocol.plugin;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.settings.Scope;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;

/**
 * Conversations with the config's engine whose content only the host script and the far end need to know. They travel
 * as JSON objects, which plugin-service passes on unread.
 */
public final class ScriptMessages {
    public static final Address<Call, JsonText> CALL = new Address<>("plugin.call", Call.class, JsonText.class);
    /** As CALL, on the compilers' engine, which knows nothing of the config. */
    public static final Address<Call, JsonText> CALL_COMPILERS =
            new Address<>("transform.call", Call.class, JsonText.class);

    /** A compiler's questions, which transform-service answers. */
    public static final Address<JsonText, JsonText> ASK_TRANSFORMER =
            new Address<>("transform.assist", JsonText.class, JsonText.class);
    /** What plugins do through the server object. */
    public static final Address<JsonText, JsonText> ASK_GATEWAY =
            new Address<>("gateway.assist", JsonText.class, JsonText.class);

    private ScriptMessages() {}

    /** The functions of the host script that other services may call. Each documents its own arguments. */
    public enum Entry {
        /** A built-in compiler whose options hold functions of the config. */
        COMPILE("compilers/run.compile"),
        TRANSFORM_PAGE("server/html.transform"),
        BEGIN_REQUEST("server/middlewares.begin"),
        READ_RESPONSE("server/middlewares.read"),
        CLOSE_REQUEST("server/middlewares.close"),
        OFFER_MODULES("server/packed-modules.offer"),
        OPEN_UPGRADES("server/upgrades.open"),
        FIND_MODULE("server/url-modules.find"),
        FILES_CHANGED("server/hot-update.changed"),
        PAGE_EVENT("server/socket.receive"),
        BUILD_STARTED("build/hooks.started"),
        BUILD_EMITTED("build/hooks.emittedChunks"),
        BUILD_PARSED("build/hooks.parsed"),
        BUILD_LOADED("build/hooks.loaded"),
        BUILD_RENDER("build/hooks.render"),
        BUILD_GENERATE("build/hooks.generate"),
        BUILD_WRITTEN("build/hooks.written"),
        BUILD_ENDED("build/hooks.ended"),
        LEGACY_PLAN("legacy/plan.plan"),
        LEGACY_LOWER("legacy/lower.lower"),
        /** It does nothing, so calling it only starts the engine. */
        WAKE("pulse.answer"),
        AFTER_PAGE("server/server.afterPage"),
        DEMOTE("grades/grades.demote"),
        CHECK_INPUTS("grades/shared-inputs.check"),
        LIST_INPUTS("grades/shared-inputs.textOf");

        private final String function;

        Entry(String function) {
            this.function = function;
        }

        public String function() {
            return function;
        }
    }

    /** The subject is the file that a fault should name, if it names none itself. */
    public record Call(Scope scope, Entry entry, String subject, JsonText arguments) {}

    public record JsonText(String text) {
        public static JsonText of(JsonObject object) {
            return new JsonText(object.encode());
        }

        public JsonObject object() {
            return new JsonObject(text);
        }
    }

    public static Future<JsonObject> call(Bus bus, Scope scope, Entry entry, String subject, JsonObject arguments) {
        return bus.request(CALL, new Call(scope, entry, subject, JsonText.of(arguments)))
                .map(JsonText::object);
    }
}
