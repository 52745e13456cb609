package dev.hearth.bundler.files;

import dev.hearth.protocol.settings.BuildOptions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The files of one output while their names still hold placeholders. A file that code refers to is only offered at
 * first, and is made if that reference is still there after tree shaking.
 */
public final class Drafts {
    private final FileNames names;
    private final Map<String, Runnable> offered = new HashMap<>();
    private final Deque<Runnable> wanted = new ArrayDeque<>();
    private final Map<String, OutputFile> files = new LinkedHashMap<>();

    /** The files under their final names, and the hashes, for whatever else holds a placeholder. */
    public record Finished(List<OutputFile> files, ContentHashes hashes) {}

    public Drafts(BuildOptions.Format format) {
        this.names = new FileNames(format.name().toLowerCase(Locale.ROOT));
    }

    public FileNames names() {
        return names;
    }

    public void add(OutputFile file) {
        files.put(file.name(), file);
    }

    /** {@code make} must add the file. */
    public void offer(String name, Runnable make) {
        offered.put(name, make);
    }

    /** Any other name is that of a public file, or of one that is made already. */
    public void want(String name) {
        Runnable make = offered.remove(name);
        if (make != null) {
            wanted.add(make);
        }
    }

    public Finished finish() {
        while (!wanted.isEmpty()) {
            wanted.remove().run();
        }
        var hashes = new ContentHashes(names, files.values());
        Map<String, OutputFile> byName = new LinkedHashMap<>();
        for (OutputFile draft : files.values()) {
            OutputFile file = hashes.fill(draft);
            OutputFile twin = byName.putIfAbsent(file.name(), file);
            if (twin != null && !twin.isChunk()) {
                twin.description()
                        .getJsonArray("originalFileNames")
                        .addAll(file.description().getJsonArray("originalFileNames"));
            }
        }
        return new Finished(List.copyOf(byName.values()), hashes);
    }
}
