package dev.hearth.protocol.bus;

/** An address whose messages go to every subscriber, with no reply. */
public record Topic<M>(String name, Class<M> type) {}
