package dev.hearth.gateway.pack;

import java.util.List;

/** All that some entries need: the names of their packs, and the start of a script that loads those. */
public record Delivery(List<String> packs, String imports) {}
