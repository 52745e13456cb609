package dev.hearth.bundler.files;

import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.ScriptText;

/** How one file of the output names another: under the base, or from itself where the base is relative. */
public record Urls(String base) {
    public static final Urls RELATIVE = new Urls("./");

    /** For a stylesheet or a page. */
    public String from(String file, String target) {
        return isRelative() ? UrlPaths.encode(relative(file, target)) : base + UrlPaths.encode(target);
    }

    /** For a script, in which a relative URL would start from the page. */
    public String expressionFrom(String file, String target) {
        String url = ScriptText.quote(from(file, target));
        return isRelative() ? "/* @__PURE__ */ new URL(" + url + ", import.meta.url).href" : url;
    }

    /** Starts with a dot. */
    public static String relative(String file, String target) {
        int shared = 0;
        for (int slash = file.indexOf('/'); slash >= 0; slash = file.indexOf('/', slash + 1)) {
            shared = target.startsWith(file.substring(0, slash + 1)) ? slash + 1 : shared;
        }
        int levelsUp =
                (int) file.substring(shared).chars().filter(c -> c == '/').count();
        return (levelsUp == 0 ? "./" : "../".repeat(levelsUp)) + target.substring(shared);
    }

    private boolean isRelative() {
        return base.equals("./");
    }
}
