package dev.hearth.resolver;

import static java.util.Objects.requireNonNullElse;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One tsconfig with all that it extends folded in. Its paths are absolute, with forward slashes. */
final class TsconfigFile {
    private static final List<String> EMIT_OPTIONS = List.of(
            "emitDecoratorMetadata",
            "experimentalDecorators",
            "importsNotUsedAsValues",
            "jsx",
            "jsxFactory",
            "jsxFragmentFactory",
            "jsxImportSource",
            "preserveValueImports",
            "target",
            "useDefineForClassFields",
            "verbatimModuleSyntax");
    private static final String OWN_FOLDER = "${configDir}";

    private final String folder;
    private final JsonObject options = new JsonObject();
    private final Map<String, List<Pattern>> selectors = new HashMap<>();
    private @Nullable String baseUrl;
    private String pathsFolder;
    private int files;

    TsconfigFile(String folder) {
        this.folder = folder;
        this.pathsFolder = folder;
    }

    /** Notes one more file of the chain, and gives how many there are. */
    int countFile() {
        return ++files;
    }

    /** Lays one file of the chain over those that it extends. Its relative paths start from its own folder. */
    void overlay(JsonObject json, String jsonFolder) {
        if (json.getValue("compilerOptions") instanceof JsonObject own) {
            options.mergeIn(own);
            if (own.containsKey("baseUrl")) {
                baseUrl = own.getValue("baseUrl") instanceof String path ? absolute(jsonFolder, path) : null;
            }
            pathsFolder = own.containsKey("paths") ? jsonFolder : pathsFolder;
        }
        for (String list : List.of("files", "include", "exclude")) {
            if (json.getValue(list) instanceof JsonArray entries) {
                selectors.put(
                        list,
                        JsonFile.strings(entries).stream()
                                .map(entry -> selector(absolute(jsonFolder, entry)))
                                .toList());
            }
        }
    }

    boolean includes(String file) {
        if (selects("files", file)) {
            return true;
        }
        boolean listed = selectors.containsKey("include") || selectors.containsKey("files");
        return (listed ? selects("include", file) : file.startsWith(folder + "/")) && !selects("exclude", file);
    }

    /** The options that change emitted code. JSX left as it is would be of no use to a browser. */
    String emitOptions() {
        var emitted = new JsonObject();
        for (String name : EMIT_OPTIONS) {
            Object value = options.getValue(name);
            if (value instanceof Boolean) {
                emitted.put(name, value);
            } else if (value instanceof String text && !(name.equals("jsx") && keepsJsx(text))) {
                emitted.put(name, name.equals("target") || name.equals("jsx") ? text.toLowerCase(Locale.ROOT) : text);
            }
        }
        return emitted.isEmpty() ? "{}" : emitted.encode();
    }

    private static boolean keepsJsx(String mode) {
        return mode.equalsIgnoreCase("preserve") || mode.equalsIgnoreCase("react-native");
    }

    /** Where {@code paths} and {@code baseUrl} say that a bare specifier may be, in order. */
    List<String> candidates(String specifier) {
        List<String> candidates = new ArrayList<>();
        if (options.getValue("paths") instanceof JsonObject paths) {
            String pattern = paths.containsKey(specifier) ? specifier : bestPattern(paths, specifier);
            if (pattern != null) {
                int star = pattern.indexOf('*');
                String match =
                        star < 0 ? "" : specifier.substring(star, specifier.length() - (pattern.length() - star - 1));
                for (String target : JsonFile.strings(paths.getValue(pattern))) {
                    candidates.add(absolute(requireNonNullElse(baseUrl, pathsFolder), target.replace("*", match)));
                }
            }
        }
        if (baseUrl != null && specifier.indexOf(':') < 0) {
            candidates.add(baseUrl + "/" + specifier);
        }
        return candidates;
    }

    private static @Nullable String bestPattern(JsonObject paths, String specifier) {
        String best = null;
        for (String pattern : paths.fieldNames()) {
            int star = pattern.indexOf('*');
            if (star > (best == null ? -1 : best.indexOf('*'))
                    && specifier.length() >= pattern.length() - 1
                    && specifier.startsWith(pattern.substring(0, star))
                    && specifier.endsWith(pattern.substring(star + 1))) {
                best = pattern;
            }
        }
        return best;
    }

    private boolean selects(String list, String file) {
        for (Pattern selector : selectors.getOrDefault(list, List.of())) {
            if (selector.matcher(file).matches()) {
                return true;
            }
        }
        return false;
    }

    /** TypeScript knows three wildcards and no more, and a folder stands for all that is in it. */
    private static Pattern selector(String glob) {
        String regex = glob.replaceFirst("/$", "")
                .replaceAll("[\\p{Punct}&&[^/*?]]", "\\\\$0")
                .replace("?", "[^/]")
                .replace("**/", "(?:.+/)?")
                .replace("*", "[^/]*");
        return Pattern.compile(regex + "(?:/.*)?");
    }

    /** Text only, because a wildcard is no valid path on Windows. */
    private String absolute(String from, String written) {
        String path = written.replace('\\', '/').replace(OWN_FOLDER, folder);
        String joined = path.startsWith("/") || Specifier.hasDrive(path) ? path : from + "/" + path;
        Deque<String> names = new ArrayDeque<>();
        for (String name : joined.split("/", -1)) {
            if (name.equals("..") && names.size() > 1) {
                names.removeLast();
            } else if (!name.equals(".") && !name.equals("..") && (!name.isEmpty() || names.isEmpty())) {
                names.addLast(name);
            }
        }
        return String.join("/", names) + (path.endsWith("/") ? "/" : "");
    }
}
