package dev.hearth.gateway.hot;

import dev.hearth.gateway.graph.Packages;
import dev.hearth.gateway.link.LinkedSite;
import dev.hearth.gateway.pack.Packs;
import dev.hearth.gateway.page.Pages;
import java.nio.file.Path;
import java.util.Set;

/** What hot module replacement (HMR) needs of a site. */
public interface HmrSite extends LinkedSite {
    Pages pages();

    Packages packages();

    Packs packs();

    Set<Path> servedFiles();

    boolean isPacked();

    void reportFaults();
}
