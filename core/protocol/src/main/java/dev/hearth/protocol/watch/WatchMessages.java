package dev.hearth.protocol.watch;

import dev.hearth.protocol.bus.Address;
import dev.hearth.protocol.bus.Nothing;
import dev.hearth.protocol.bus.Topic;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.settings.WatchSettings;
import java.nio.file.Path;
import java.util.List;

/** What watcher-service is told, and what it publishes. */
public final class WatchMessages {
    /** Adds to what is watched. Asking twice is harmless. */
    public static final Address<Watch, Nothing> WATCH = new Address<>("watcher.watch", Watch.class, Nothing.class);

    /** Answered once every change that the watcher has heard of so far has been published. */
    public static final Address<Nothing, Nothing> REPORTED =
            new Address<>("watcher.reported", Nothing.class, Nothing.class);

    /** What it has last seen at every watched path. */
    public static final Address<Nothing, Snapshot> SNAPSHOT =
            new Address<>("watcher.snapshot", Nothing.class, Snapshot.class);

    /** As SNAPSHOT, but empty if any change has ever been reported, for a reader that does not follow changes. */
    public static final Address<Nothing, Snapshot> UNCHANGED_SNAPSHOT =
            new Address<>("watcher.unchanged-snapshot", Nothing.class, Snapshot.class);
    /** Whether every path is as a snapshot has it, which may be one of an earlier run. */
    public static final Address<Snapshot, Verdict> STILL_HOLDS =
            new Address<>("watcher.still-holds", Snapshot.class, Verdict.class);

    /** As SNAPSHOT, in a longer form from which each change can be told. */
    public static final Address<Nothing, Snapshot> INVENTORY =
            new Address<>("watcher.inventory", Nothing.class, Snapshot.class);

    /** The paths that are no longer as an inventory has them. It fails for one that is damaged. */
    public static final Address<Snapshot, Changes> CHANGES_SINCE =
            new Address<>("watcher.changes-since", Snapshot.class, Changes.class);

    public static final Topic<Changes> CHANGES = new Topic<>("watcher.changes", Changes.class);

    /** A watcher that has just started knows nothing, and must be told everything again. */
    public static final Topic<Nothing> STARTED = new Topic<>("watcher.started", Nothing.class);

    private WatchMessages() {}

    /**
     * Paths to watch, present or missing.
     *
     * @param sinceMillis no path was read before this time; one that may have changed since is reported at once
     */
    public record Watch(Reads paths, long sinceMillis, WatchSettings settings) {}

    /** The net effect of a batch: a save by rename is an edit, and so is a new list of names in a watched folder. */
    public enum Kind {
        CREATED,
        EDITED,
        DELETED
    }

    public record Change(Path path, Kind kind) {}

    /** One settled batch, of watched paths only. */
    public record Changes(List<Change> changes) {}

    /** In a form that only the watcher knows. Empty if it cannot vouch for every path. */
    public record Snapshot(Bytes stamps) {}

    public record Verdict(boolean holds) {}
}
