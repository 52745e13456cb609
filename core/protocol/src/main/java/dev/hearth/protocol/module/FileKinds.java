package dev.hearth.protocol.module;

import java.util.Set;

/** What a file's extension says about it. */
public final class FileKinds {
    public static final Set<String> SCRIPTS = Set.of("js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx");
    public static final Set<String> COMPONENTS = Set.of("vue", "svelte");
    public static final Set<String> STYLES =
            Set.of("css", "pcss", "postcss", "scss", "sass", "less", "styl", "stylus", "sss");

    /** Importing one of these gives its URL. */
    public static final Set<String> ASSETS = words("apng avif bmp cur gif ico jfif jpeg jpg jxl pjp pjpeg png svg webp "
            + "aac flac m4a mov mp3 mp4 ogg opus vtt wav webm eot otf ttf woff woff2 pdf txt webmanifest");

    private FileKinds() {}

    /** Whether the browser can only ever want this file as a module. */
    public static boolean isCode(String extension) {
        return SCRIPTS.contains(extension) || COMPONENTS.contains(extension);
    }

    private static Set<String> words(String text) {
        return Set.of(text.split(" "));
    }
}
