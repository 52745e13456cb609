package dev.hearth.protocol.bus;

/** The request or reply of an address that has nothing to say. */
public enum Nothing {
    NOTHING
}
