package dev.hearth.transform.compilers;

import java.util.List;

/**
 * A compiler that runs in an engine.
 *
 * @param name of its step, and of its script in {@code script-host/compilers}
 * @param packages those of the project's that it is made of
 * @param providers plugin packages that may bring those with them, where a package manager does not hoist
 */
public record Compiler(String name, List<String> packages, List<String> providers) {
    public static Compiler of(String name, String... packages) {
        return new Compiler(name, List.of(packages), List.of());
    }
}
