package dev.hearth.gateway.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.gateway.http.Fingerprint;
import dev.hearth.gateway.http.Replies;
import dev.hearth.protocol.files.Resources;
import dev.hearth.protocol.module.ScriptText;
import dev.hearth.protocol.settings.PageEnv;
import dev.hearth.protocol.settings.ServerSettings;
import dev.hearth.protocol.settings.Settings;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * The scripts that Hearth adds to a page, with the project's env and {@code define} values as one of them. Their folder
 * is named by a hash of them all, so a browser never asks for them twice.
 */
public final class ClientFiles {
    public static final String FOLDER = ModuleUrls.OWN + "client/";
    private static final List<String> NAMES = List.of(
            "client.js",
            "env.js",
            "hot.js",
            "overlay.js",
            "packs.js",
            "evaluate.js",
            "namespace.js",
            "hot-views.js",
            "socket.js",
            "styles.js");

    private final Map<String, String> texts = new HashMap<>();
    private final String version;
    private final String folderUrl;
    private final String globals;

    public ClientFiles(Settings settings, ModuleUrls urls) {
        this.globals = globalsOf(settings);
        var all = new StringBuilder();
        for (String name : NAMES) {
            String text = Resources.text(ClientFiles.class, "/dev/hearth/gateway/client/" + name);
            texts.put(name, name.equals("env.js") ? text + valuesOf(settings) + globals + "\n" : text);
            all.append(texts.get(name));
        }
        this.version = Fingerprint.hex(Fingerprint.of(all.toString().getBytes(UTF_8)));
        this.folderUrl = urls.under(FOLDER + version + "/");
    }

    public String url(String name) {
        return folderUrl + name;
    }

    /** One line that sets the {@code define} values, for a classic worker, which can import nothing. */
    String globals() {
        return globals;
    }

    /** The path is what follows the folder: a version and a name. */
    public void serve(RoutingContext context, String path) {
        String text = texts.get(path.substring(path.indexOf('/') + 1));
        if (text == null) {
            Replies.refuse(context, 404, "Hearth's client has no such file.");
        } else if (path.startsWith(version)) {
            Replies.immutable(context, Replies.SCRIPT, Buffer.buffer(text));
        } else {
            Replies.revalidated(context, Replies.SCRIPT, text);
        }
    }

    /** {@code import.meta.env}, each value as an expression. */
    public static Map<String, String> env(Settings settings) {
        return PageEnv.of(settings);
    }

    private static String valuesOf(Settings settings) {
        var values = new StringJoiner(", ", "Object.assign(env, { ", " });\n");
        env(settings).forEach((name, value) -> values.add(ScriptText.key(name) + ": " + value));
        ServerSettings.HmrAddress hmr = settings.server().hmr();
        var socket = JsonObject.of(
                "protocol", hmr.protocol(), "hostname", hmr.host(), "port", hmr.port(), "path", hmr.path());
        return values + "Object.assign(options, "
                + JsonObject.of("overlay", settings.server().overlay(), "socket", socket) + ");\n";
    }

    /** Sorted, so that {@code a} is set before {@code a.b}. A value that fails must not take the others with it. */
    private static String globalsOf(Settings settings) {
        var script = new StringBuilder();
        new TreeMap<>(settings.page().define()).forEach((name, value) -> {
            if (name.startsWith("import.meta.")) {
                return;
            }
            List<String> parts = List.of(name.split("\\.", -1));
            String holder = "globalThis";
            for (String part : parts.subList(0, parts.size() - 1)) {
                holder = "(" + holder + ScriptText.member(part) + " ??= {})";
            }
            String assignment =
                    holder + ScriptText.member(parts.get(parts.size() - 1)) + " = " + value.replace('\n', ' ');
            script.append("try { " + assignment + "; } catch (error) { console.error(error); } ");
        });
        return script.toString();
    }
}
