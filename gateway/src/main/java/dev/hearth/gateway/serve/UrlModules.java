package dev.hearth.gateway.serve;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.gateway.guard.FileGate;
import dev.hearth.gateway.link.ModuleUrls;
import dev.hearth.gateway.site.LiveSite;
import dev.hearth.gateway.site.Locator;
import dev.hearth.gateway.site.Site;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.FileKinds;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.plugin.ScriptMessages.Entry;
import dev.hearth.protocol.settings.PluginSettings;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Asks plugins' {@code resolveId} and {@code load} for a script or stylesheet that is no file or known module. */
public final class UrlModules implements Handler<RoutingContext> {
    private static final String ASKED = "url-modules";
    private static final Set<String> DESTINATIONS =
            Set.of("script", "style", "worker", "sharedworker", "serviceworker");

    private final LiveSite live;

    public UrlModules(LiveSite live) {
        this.live = live;
    }

    /** Whether plugins have yet to be asked about the request. */
    public boolean awaits(RoutingContext context) {
        return context.get(ASKED) == null
                && live.site().settings().plugins().hooks().stream()
                        .anyMatch(hook -> hook.kind() != PluginSettings.Kind.TRANSFORM)
                && pathOf(context).filter(path -> mayNameModule(context, path)).isPresent();
    }

    @Override
    public void handle(RoutingContext context) {
        if (!awaits(context)) {
            context.next();
            return;
        }
        context.put(ASKED, true);
        Site site = live.site();
        String path = pathOf(context).orElseThrow();
        String query = site.urls()
                .idOf("/@id/", requireNonNullElse(context.request().query(), ""))
                .query();
        var url = new ModuleId(path, query);
        if (namesPrivateFile(url, site)) {
            context.next();
            return;
        }
        site.graph().forgetOldLookups();
        site.services()
                .callPlugins(Entry.FIND_MODULE, path, JsonObject.of("url", url.toString()))
                .compose(found -> Optional.ofNullable(found.getString("id"))
                        .map(ModuleId::parse)
                        .filter(id -> admitsPackageFile(id, site) || !namesPrivateFile(id, site))
                        .<Future<?>>map(id -> serve(context, id, site))
                        .orElseGet(() -> {
                            context.next();
                            return Future.succeededFuture();
                        }))
                .onFailure(context::fail);
    }

    /** A page's import is led to the module's own URL, so that it runs once. A classic script cannot import. */
    private static Future<?> serve(RoutingContext context, ModuleId id, Site site) {
        var modules = new ModuleRoutes(site);
        String destination = destinationOf(context);
        if (destination.equals("style")) {
            return modules.module(context, id.has("direct") ? id : id.plus("direct"));
        }
        boolean isImport =
                destination.equals("script") && "cors".equals(context.request().getHeader("sec-fetch-mode"));
        boolean isOwnUrl = ModuleId.parse(site.urls().of(id))
                .path()
                .equals(context.request().path());
        return isImport && !isOwnUrl ? modules.forwardTo(context, id) : modules.module(context, id);
    }

    private Optional<String> pathOf(RoutingContext context) {
        return UrlPaths.decode(context.request().path())
                .filter(path -> path.indexOf('\0') < 0)
                .flatMap(live.site().urls()::withoutBase);
    }

    private static String destinationOf(RoutingContext context) {
        return requireNonNullElse(context.request().getHeader("sec-fetch-dest"), "");
    }

    private static boolean mayNameModule(RoutingContext context, String path) {
        String extension = FilePaths.extension(path);
        boolean isPage =
                requireNonNullElse(context.request().getHeader("accept"), "").startsWith("text/html");
        return !path.startsWith(ModuleUrls.OWN)
                && (DESTINATIONS.contains(destinationOf(context))
                        || FileKinds.isCode(extension)
                        || FileKinds.STYLES.contains(extension)
                        || (path.startsWith("/@") && !isPage)
                        || Locator.isImport(requireNonNullElse(context.request().query(), "")));
    }

    /** A plugin may lead to a file of its own package, wherever that is installed. */
    private static boolean admitsPackageFile(ModuleId id, Site site) {
        return id.isFile()
                && FileGate.realPath(id.file())
                        .map(ModuleId::of)
                        .filter(real -> real.isInPackage() && site.gate().admitImport(real))
                        .isPresent();
    }

    /** Plugins read the file that an id names, often after a prefix of their own, and a request may choose any id. */
    private static boolean namesPrivateFile(ModuleId id, Site site) {
        String path = id.path().replace("__x00__", "\0");
        Stream<String> endings = IntStream.range(0, path.length())
                .filter(at -> "/:\0".indexOf(path.charAt(at)) >= 0)
                .boxed()
                .flatMap(at -> Stream.of(path.substring(at), path.substring(at + 1)));
        return Stream.concat(Stream.of(path), endings).anyMatch(ending -> isPrivate(ending, site));
    }

    private static boolean isPrivate(String path, Site site) {
        try {
            return FileGate.realPath(site.settings().root().resolve(path))
                    .filter(file -> Files.isRegularFile(file) && !site.gate().allows(file))
                    .isPresent();
        } catch (InvalidPathException noSuchName) {
            return false;
        }
    }
}
