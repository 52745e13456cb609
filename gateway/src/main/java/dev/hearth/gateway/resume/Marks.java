package dev.hearth.gateway.resume;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.LocalPaths;
import dev.hearth.protocol.files.UrlPaths;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Swaps what is particular to one checkout in linked code for marks, and back. It works on the bytes of UTF-8. */
final class Marks {
    private static final String MARK = "\1";
    private static final String ROOT = MARK + "r";
    private static final String OUTSIDE = "/@fs/";

    /** A plugin may name a virtual module as if it lay at the top of the disk, which tells nothing. */
    private static final Pattern IN_A_FOLDER = Pattern.compile(OUTSIDE + "[^/\"]++/");

    private final Map<String, String> textsByMark = new LinkedHashMap<>();
    private final List<String> localPaths;
    private final boolean marksRoot;

    /** {@code depth} says how many folders above the root lies the one that holds all of the page's files. */
    Marks(ResumableSite site, int depth) {
        Path root = site.settings().root();
        String top = FilePaths.slashed(root.resolve("../".repeat(depth)).normalize());
        textsByMark.put(MARK + "c", bytesOf(site.linker().client().url("")));
        textsByMark.put(MARK + "o", bytesOf(OUTSIDE + UrlPaths.encode(top.replaceFirst("^/", "")) + "/"));
        textsByMark.put(ROOT, bytesOf(FilePaths.slashed(root) + "/"));
        marksRoot = LocalPaths.isDistinctive(root);
        localPaths = LocalPaths.spellingsOf(root, Path.of(System.getProperty("user.home"))).stream()
                .map(Marks::bytesOf)
                .toList();
    }

    /** Empty if the text has a mark of its own, or names a path that no mark stands for. */
    Optional<Bytes> put(Bytes linked) {
        String text = new String(linked.array(), StandardCharsets.ISO_8859_1);
        if (text.contains(MARK)) {
            return Optional.empty();
        }
        for (Map.Entry<String, String> mark : textsByMark.entrySet()) {
            if (marksRoot || !mark.getKey().equals(ROOT)) {
                text = text.replace(mark.getValue(), mark.getKey());
            }
        }
        return (text.contains(OUTSIDE) && IN_A_FOLDER.matcher(text).find())
                        || localPaths.stream().anyMatch(text::contains)
                ? Optional.empty()
                : Optional.of(Bytes.wrap(text.getBytes(StandardCharsets.ISO_8859_1)));
    }

    Bytes fill(Bytes marked) {
        String text = new String(marked.array(), StandardCharsets.ISO_8859_1);
        if (!text.contains(MARK)) {
            return marked;
        }
        for (Map.Entry<String, String> mark : textsByMark.entrySet()) {
            text = text.replace(mark.getKey(), mark.getValue());
        }
        return Bytes.wrap(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    private static String bytesOf(String text) {
        return new String(text.getBytes(UTF_8), StandardCharsets.ISO_8859_1);
    }
}
