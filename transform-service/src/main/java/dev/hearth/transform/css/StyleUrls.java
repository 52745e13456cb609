package dev.hearth.transform.css;

import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.sourcemap.Splice;
import java.nio.file.Files;
import java.nio.file.Path;

/** Keeps a stylesheet's relative URLs true when its text moves into a sheet in another folder. */
public final class StyleUrls {
    private StyleUrls() {}

    /** Only a URL that names a file is changed: any other may be an alias or a package. */
    public static String rebase(String css, Path from, Path to) {
        if (from.equals(to)) {
            return css;
        }
        var splice = new Splice(css);
        for (StyleScanner.Url url : StyleScanner.scan(css).urls()) {
            String path = UrlPaths.decode(url.path()).orElse(url.path());
            if (path.startsWith("/") || path.indexOf('\0') >= 0) {
                continue;
            }
            Path file = from.resolve(path).normalize();
            if (path.startsWith(".") || Files.exists(file)) {
                splice.replace(
                        url.start(), url.end(), "./" + UrlPaths.encode(FilePaths.relative(to, file)) + url.suffix());
            }
        }
        return splice.apply();
    }
}
