package dev.hearth.protocol.settings;

/**
 * Travels with each request, so that the resolver and the transformer hold no state that a restart could lose.
 *
 * @param epoch differs after every change on disk or to the settings: what a service remembers of the file system is
 *     good for one epoch
 */
public record Scope(long epoch, Settings settings) {}
