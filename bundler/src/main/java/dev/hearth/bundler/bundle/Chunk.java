package dev.hearth.bundler.bundle;

import dev.hearth.bundler.files.Code;
import dev.hearth.bundler.graph.BuildModule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A chunk as esbuild made it, but for its imports of other chunks, which are written when those have their names. */
public final class Chunk {
    /** Why it exists. */
    public enum Role {
        ENTRY,
        LAZY,
        SHARED
    }

    /** The clause is what stands between {@code import} and the specifier, and is empty for a bare import. */
    public record Import(String clause, Chunk chunk) {}

    final List<Import> imports = new ArrayList<>();
    final Map<String, Chunk> lazyImports = new LinkedHashMap<>();
    final Map<BuildModule, Integer> lengths = new LinkedHashMap<>();
    final Map<BuildModule, String> codes = new HashMap<>();
    final List<BuildModule> marked = new ArrayList<>();
    List<String> exports = List.of();
    Role role = Role.SHARED;
    String title = "chunk";
    String hashbang = "";
    String directives = "";

    @Nullable
    BuildModule facade;

    Code body = Code.of("");
    boolean hasCode;

    Chunk() {}

    public Role role() {
        return role;
    }

    public String title() {
        return title;
    }

    /** The entry or the lazy module that it stands for. */
    public @Nullable BuildModule facade() {
        return facade;
    }

    /** With its line's end, or empty. */
    public String hashbang() {
        return hashbang;
    }

    /** Such as {@code "use client";}, which must come before every import. */
    public String directives() {
        return directives;
    }

    public Code body() {
        return body;
    }

    public List<Import> imports() {
        return imports;
    }

    /** By the specifier that the body has for each. */
    public Map<String, Chunk> lazyImports() {
        return lazyImports;
    }

    public List<String> exports() {
        return exports;
    }

    /** Its modules, each with the length of its code. */
    public Map<BuildModule, Integer> lengths() {
        return lengths;
    }

    /** What is left of a module after tree shaking, before it is minified. */
    public String codeOf(BuildModule module) {
        return codes.getOrDefault(module, "");
    }

    /** In the order in which they apply. */
    public List<BuildModule> sheets() {
        return marked.stream().filter(BuildModule::appliesStyles).toList();
    }

    /** Tells it from other chunks, and stays the same while its code is edited. */
    public String identity() {
        BuildModule named =
                facade != null ? facade : lengths.keySet().stream().findFirst().orElse(null);
        return role + " " + (named == null ? "" : named.name());
    }

    /** A chunk that only gathers stylesheets needs no script, unless something imports it by name. */
    public boolean needsFile() {
        boolean isOptional = role == Role.SHARED || (facade != null && facade.isPageEntry());
        return !isOptional || hasCode || imports.stream().anyMatch(imported -> imported.chunk().hasCode);
    }

    /** What must be loaded for it to run, in the order of running, and so with itself last. */
    public Set<Chunk> closure() {
        Set<Chunk> ordered = new LinkedHashSet<>();
        addClosure(ordered, new HashSet<>());
        return ordered;
    }

    private void addClosure(Set<Chunk> ordered, Set<Chunk> seen) {
        if (seen.add(this)) {
            imports.forEach(imported -> imported.chunk().addClosure(ordered, seen));
            ordered.add(this);
        }
    }
}
