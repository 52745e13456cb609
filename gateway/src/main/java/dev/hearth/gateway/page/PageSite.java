package dev.hearth.gateway.page;

import dev.hearth.gateway.graph.Watches;
import dev.hearth.gateway.guard.FileGate;
import dev.hearth.gateway.link.LinkedSite;
import dev.hearth.gateway.resume.Resumption;
import dev.hearth.protocol.module.ModuleId;
import java.util.List;

/** What reading and writing pages need of a site. */
public interface PageSite extends LinkedSite {
    FileGate gate();

    Watches watches();

    Resumption resumption();

    boolean isPacked();

    List<ModuleId> preamble();

    void reportFaults();
}
