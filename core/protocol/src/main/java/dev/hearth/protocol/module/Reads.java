package dev.hearth.protocol.module;

import java.nio.file.Path;
import java.util.List;

/**
 * What a result was made from, and so what can outdate it.
 *
 * @param files paths whose content or absence mattered
 * @param folders folders whose list of names mattered, as for a glob
 */
public record Reads(List<Path> files, List<Path> folders) {
    public static final Reads NONE = new Reads(List.of(), List.of());
}
