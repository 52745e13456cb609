package dev.hearth.gateway.hot;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Shows changes to files that were sent as they are, and so are in no graph. */
final class PlainFiles {
    private PlainFiles() {}

    /** A stylesheet is swapped like any other. Of other files, only a reload shows a new version. */
    static void refetch(Set<Path> changed, Set<Path> served, HmrMessages messages) {
        List<Path> stale = changed.stream().filter(served::contains).toList();
        if (stale.stream().allMatch(file -> file.toString().endsWith(".css"))) {
            stale.forEach(messages::swapSheet);
        } else {
            stale.forEach(served::remove);
            messages.reload(messages.nameOf(stale.get(0)) + " changed");
        }
    }
}
