package dev.hearth.transform.packages;

import dev.hearth.engines.esbuild.Esbuild;
import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.Bytes;
import dev.hearth.protocol.bytes.Checksum;
import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.cache.FileFact;
import dev.hearth.protocol.cache.StepVersions;
import dev.hearth.protocol.files.FilePaths;
import dev.hearth.protocol.files.PackageFolders;
import dev.hearth.protocol.files.TextFiles;
import dev.hearth.protocol.files.UrlPaths;
import dev.hearth.protocol.module.BuiltIns;
import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.ModuleSyntax.Trait;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.transform.TransformMessages.Bundle;
import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.StepOutput;
import dev.hearth.transform.script.CommonJs;
import dev.hearth.transform.script.FunctionNames;
import dev.hearth.transform.script.ScriptStep;
import dev.hearth.transform.syntax.SyntaxScanner;
import dev.hearth.transform.syntax.Tokens;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A bundle's files as one cache entry: their code end to end, and in the details each one's name, end and syntax. */
final class BundleFiles {
    private static final Pattern PASSES_ON = Pattern.compile(
            "(?:module\\.exports\\s*=|__exportStar\\()\\s*require\\([\"'](\\.[^\"']*?)(?:\\.js)?[\"']\\)");
    private static final Set<Reference.Kind> RELATIVE_TO_SOURCE =
            Set.of(Reference.Kind.URL, Reference.Kind.WORKER, Reference.Kind.CLASSIC_WORKER);

    private static final Pattern HEADING = Pattern.compile("(?m)^// [^\\s:][^\\n:]*\\.\\w+$");

    private BundleFiles() {}

    static StepOutput pack(Esbuild.Built built, Map<String, ModuleId> entries, Set<Path> lookups, Job job) {
        List<String> inputs = new JsonObject(built.metafile())
                .getJsonObject("inputs").fieldNames().stream()
                        .filter(input -> input.indexOf(':') < 0 || !input.matches("(?s)[\\w()-]{2,}:.*"))
                        .sorted()
                        .toList();
        Map<Path, FileFact.Kind> reads = readsOf(inputs, lookups, job.settings().root());
        List<String> codes = new ArrayList<>();
        var checksum = new Checksum();
        var length = new AtomicInteger();
        var files = new ByteWriter();
        files.list(built.files(), file -> {
            String name = String.valueOf(file.path().getFileName());
            ModuleId entry = entries.get(name.substring(0, name.lastIndexOf('.')));
            String text = ScriptStep.withoutHashbang(file.contents().text());
            String output = entry == null ? CommonJs.withExportClause(text) : text;
            Optional<String> converted = entry == null || !CommonJs.isConverted(output)
                    ? Optional.empty()
                    : CommonJs.withExports(output, sourcesBehind(entry.file(), reads.keySet(), new HashSet<>()));
            Tokens tokens = FunctionNames.restoreInBundle(Tokens.of(converted.orElse(output)));
            codes.add(tokens.code());
            checksum.add(file.contents().array());
            files.text(name).number(length.addAndGet(tokens.code().length()));
            syntaxOf(tokens, converted.isPresent()).writeTo(files);
        });
        // A browser keeps a bundle's URL for ever, so it also changes with what Hearth makes of esbuild's output.
        var details = new ByteWriter()
                .text(Digest.ofParts(checksum.hex(), length.toString(), StepVersions.of("packages"))
                        .brief());
        details.list(inputs, details::text).bytes(files.toByteArray());
        return new StepOutput(String.join("", codes), Bytes.EMPTY, Bytes.wrap(details.toByteArray()), reads);
    }

    static Bundle unpack(StepOutput output, Map<String, ModuleId> entries, Job job) {
        var details = new ByteReader(output.details().array());
        String folder = BuiltIns.BUNDLE + details.text() + "/";
        Path root = job.settings().root();
        List<Path> contents = details.list(() -> root.resolve(details.text()).normalize());
        var files = new ByteReader(details.bytes());
        List<CompiledModule> modules = new ArrayList<>();
        int start = 0;
        for (int left = files.upTo(output.details().length()); left > 0; left--) {
            var id = new ModuleId(folder + files.text(), "");
            int end = files.upTo(output.code().length());
            ModuleSyntax syntax = withSiblingsIn(folder, ModuleSyntax.readFrom(files, end - start));
            modules.add(new CompiledModule(id, output.code().substring(start, end), syntax, Reads.NONE, null));
            start = end;
        }
        Map<ModuleId, ModuleId> standIns = new HashMap<>();
        entries.forEach((name, id) -> standIns.put(id, new ModuleId(folder + name + ".js", "")));
        return new Bundle(modules, standIns, contents, job.reads(), null);
    }

    private static Map<Path, FileFact.Kind> readsOf(List<String> inputs, Set<Path> lookups, Path root) {
        Map<Path, FileFact.Kind> reads = new HashMap<>();
        for (Path lookup : lookups) {
            // A lookup outside the packages, as of a tsconfig, would tie the entry to one checkout's surroundings.
            if (FilePaths.slashed(lookup).contains("/node_modules")) {
                reads.put(lookup, lookup.endsWith("package.json") ? FileFact.Kind.CONTENT : FileFact.Kind.EXISTENCE);
            }
        }
        Set<String> parents = new HashSet<>();
        for (String input : inputs) {
            reads.put(root.resolve(input).normalize(), FileFact.Kind.CONTENT);
            String folder = PackageFolders.folderOf(input);
            if (parents.add(input.substring(0, input.lastIndexOf('/') + 1)) && !folder.isEmpty()) {
                reads.put(root.resolve(folder + "package.json").normalize(), FileFact.Kind.CONTENT);
            }
        }
        return reads;
    }

    /** The text of a CommonJS file, and of the bundled files whose exports it passes on. */
    private static List<String> sourcesBehind(Path file, Set<Path> bundled, Set<Path> seen) {
        if (!bundled.contains(file) || !seen.add(file)) {
            return List.of();
        }
        String text = TextFiles.readBytes(file, file.toString())
                .map(TextFiles::decodeLoosely)
                .orElse("");
        List<String> sources = new ArrayList<>(List.of(text));
        // The pattern would be slow over a megabyte of React, which has no relative import.
        PASSES_ON
                .matcher(text.contains("require(\".") || text.contains("require('.") ? text : "")
                .results()
                .forEach(passed -> {
                    for (String ending : List.of(".js", "/index.js", "")) {
                        sources.addAll(sourcesBehind(
                                file.resolveSibling(passed.group(1) + ending).normalize(), bundled, seen));
                    }
                });
        return sources;
    }

    /** A bundle's variables may be set late, so its imports are always read live, even beside an {@code eval}. */
    private static ModuleSyntax syntaxOf(Tokens tokens, boolean isCommonJs) {
        String code = tokens.code();
        ModuleSyntax found = SyntaxScanner.scan(tokens, Set.of("__require"));
        Set<Trait> traits = new HashSet<>(found.traits());
        traits.remove(Trait.EVALS);
        if (isCommonJs) {
            traits.add(Trait.COMMONJS);
        }
        List<Reference> references = found.references().stream()
                .map(reference -> RELATIVE_TO_SOURCE.contains(reference.kind()) ? fromRoot(reference, code) : reference)
                .toList();
        return new ModuleSyntax(references, found.marks(), found.exports(), traits);
    }

    /** esbuild heads each file's code with a comment that gives its path from the root. */
    private static Reference fromRoot(Reference reference, String code) {
        int heading = code.lastIndexOf("// ", reference.start());
        while (heading >= 0 && !isHeading(code, heading)) {
            heading = code.lastIndexOf("// ", heading - 1);
        }
        if (heading < 0 || reference.specifier().startsWith("/")) {
            return reference;
        }
        String file = code.substring(heading + 3, code.indexOf('\n', heading));
        String folder = UrlPaths.encode(file.substring(0, file.lastIndexOf('/') + 1));
        return reference.withSpecifier("./" + folder + reference.specifier());
    }

    private static boolean isHeading(String code, int comment) {
        return HEADING.matcher(code)
                .region(comment, code.length())
                .useAnchoringBounds(false)
                .lookingAt();
    }

    /** Tells the files of a bundle apart, whose names change when source maps are made. Empty if it has no source. */
    static String firstHeading(String code) {
        return HEADING.matcher(code)
                .results()
                .findFirst()
                .map(MatchResult::group)
                .orElse("");
    }

    /** A sibling is the only specifier with a single slash: files outside the bundle are given from the root. */
    private static ModuleSyntax withSiblingsIn(String folder, ModuleSyntax syntax) {
        List<Reference> references = new ArrayList<>();
        for (Reference reference : syntax.references()) {
            String specifier = reference.specifier();
            boolean isSibling = specifier.startsWith("./") && specifier.lastIndexOf('/') == 1;
            references.add(isSibling ? reference.withSpecifier(folder + specifier.substring(2)) : reference);
        }
        return new ModuleSyntax(references, syntax.marks(), syntax.exports(), syntax.traits());
    }
}
