package dev.hearth.gateway.resume;

import dev.hearth.gateway.graph.Packages;
import dev.hearth.gateway.pack.PackedSite;

/** What saving and resuming need of a site. */
public interface ResumableSite extends PackedSite {
    Packages packages();

    boolean isPacked();

    boolean isReplaced();

    void reloadTabs(String reason);
}
