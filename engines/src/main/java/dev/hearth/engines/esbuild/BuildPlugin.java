package dev.hearth.engines.esbuild;

import dev.hearth.protocol.bytes.Bytes;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Hearth's part in an esbuild build. Filters are Go regular expressions over paths, in any namespace; what they don't
 * match never leaves esbuild. A callback that fails makes the build fail with that same cause.
 */
public interface BuildPlugin {
    BuildPlugin NONE = new BuildPlugin() {};
    String FILE_NAMESPACE = "file";

    /** The kind is esbuild's: {@code entry-point}, {@code import-statement}, {@code require-call} and so on. */
    record Import(String specifier, String importer, String namespace, String kind) {}

    /**
     * What an import means.
     *
     * @param suffix a query, with its question mark, that makes it a module of its own
     * @param sideEffects false if the module may be dropped where nothing of it is used
     */
    record Target(String path, String namespace, String suffix, boolean external, boolean sideEffects) {
        public static Target file(Path file) {
            return in(FILE_NAMESPACE, file.toString());
        }

        public static Target in(String namespace, String path) {
            return new Target(path, namespace, "", false, true);
        }

        public static Target external(String specifier) {
            return new Target(specifier, "", "", true, true);
        }
    }

    record Load(String path, String namespace, String suffix) {}

    /** Imports in it that {@link #resolve} leaves to esbuild are resolved from {@code resolveFolder}. */
    record Contents(Bytes bytes, String loader, @Nullable Path resolveFolder) {}

    default Optional<String> resolveFilter() {
        return Optional.empty();
    }

    default Optional<String> loadFilter() {
        return Optional.empty();
    }

    /** Empty leaves it to esbuild. */
    default Future<Optional<Target>> resolve(Import request) {
        return Future.succeededFuture(Optional.empty());
    }

    /** Empty leaves it to esbuild. */
    default Future<Optional<Contents>> load(Load request) {
        return Future.succeededFuture(Optional.empty());
    }
}
