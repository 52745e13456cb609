package dev.hearth.protocol.settings;

/** When modules are delivered in packs. */
public enum PackMode {
    AUTO,
    ALWAYS,
    NEVER
}
