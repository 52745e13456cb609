package dev.hearth.launcher.trial;

/** The ways in which a project reaches a browser. */
public enum Delivery {
    NATIVE,
    PACKED,
    /** Through {@code build} and {@code preview}. */
    BUILT
}
