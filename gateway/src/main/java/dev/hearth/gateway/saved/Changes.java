package dev.hearth.gateway.saved;

import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.watch.WatchMessages;
import dev.hearth.protocol.watch.WatchMessages.Change;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The paths that have changed, each with the number of its last batch. An answer is held against those that followed
 * it.
 */
final class Changes {
    private final Map<Path, Long> any = new HashMap<>();

    /** Those that may lead an import elsewhere. An edit to a script does not. */
    private final Map<Path, Long> structural = new HashMap<>();

    private long batches;

    long batches() {
        return batches;
    }

    /** The kinds are exact only if they come from comparing stamps: a watcher may take a new file for an edited one. */
    void add(List<Change> changes, boolean areKindsExact) {
        batches++;
        for (Change change : changes) {
            any.put(change.path(), batches);
            if (!areKindsExact
                    || change.kind() != WatchMessages.Kind.EDITED
                    || change.path().toString().endsWith(".json")) {
                structural.put(change.path(), batches);
            }
        }
    }

    boolean touch(Reads reads, long sinceBatch) {
        return sinceBatch < batches
                && (holdsLater(any, reads.files(), sinceBatch) || holdsLater(any, reads.folders(), sinceBatch));
    }

    boolean redirect(List<ResolveMessages.Answer> answers, long sinceBatch) {
        return sinceBatch < batches
                && !structural.isEmpty()
                && answers.stream().anyMatch(answer -> holdsLater(structural, answer.lookups(), sinceBatch));
    }

    private static boolean holdsLater(Map<Path, Long> changed, List<Path> paths, long sinceBatch) {
        for (Path path : paths) {
            Long batch = changed.get(path);
            if (batch != null && batch > sinceBatch) {
                return true;
            }
        }
        return false;
    }
}
