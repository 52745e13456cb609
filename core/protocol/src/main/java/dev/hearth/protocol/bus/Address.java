package dev.hearth.protocol.bus;

/** A request-and-reply address on the event bus, with the types that travel to and from it. */
public record Address<Q, R>(String name, Class<Q> requestType, Class<R> replyType) {}
