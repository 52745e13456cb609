package dev.hearth.protocol.settings;

/** What runs config files, plugins and framework compilers. */
public enum EngineChoice {
    AUTO,
    NODE,
    GRAAL
}
