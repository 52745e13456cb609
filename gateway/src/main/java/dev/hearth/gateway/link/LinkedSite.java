package dev.hearth.gateway.link;

import dev.hearth.gateway.graph.Crawler;
import dev.hearth.gateway.graph.ModuleGraph;
import dev.hearth.gateway.graph.Services;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.settings.Settings;
import java.util.Optional;

/** A project's module graph with its URLs, which is what every part of a site works on. */
public interface LinkedSite {
    Settings settings();

    Services services();

    ModuleGraph graph();

    Crawler crawler();

    Linker linker();

    ModuleUrls urls();

    /** For a URL as modules are known by: encoded, with its base and query. */
    Optional<ModuleId> moduleAt(String url);
}
