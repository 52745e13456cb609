package dev.hearth.bundler.graph;

import dev.hearth.protocol.module.CompiledModule;
import dev.hearth.protocol.module.ModuleId;
import dev.hearth.protocol.module.ModuleSyntax;
import dev.hearth.protocol.module.Reads;
import dev.hearth.protocol.module.Reference;
import dev.hearth.protocol.module.Sheet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A module of the build. There is one instance for each id, and it is filled in when it has been loaded. */
public final class BuildModule {
    private final ModuleId id;
    private final String name;
    private final String key;
    private CompiledModule compiled;
    private List<Target> targets = List.of();
    private List<Target> sheetTargets = List.of();
    private boolean isCompiled;
    private boolean isPageEntry;
    private boolean isDirect;

    BuildModule(ModuleId id, String name, String key) {
        this.id = id;
        this.name = name;
        this.key = key;
        this.compiled = new CompiledModule(id, "", ModuleSyntax.EMPTY, Reads.NONE, null);
    }

    void fill(CompiledModule module, List<Target> ofCode, List<Target> ofSheet) {
        compiled = module;
        targets = ofCode;
        sheetTargets = ofSheet;
        isCompiled = true;
    }

    boolean extendSheet(String css) {
        Sheet own = sheet();
        if (own != null) {
            var longer = new Sheet(own.css() + "\n" + css, own.urls());
            compiled = new CompiledModule(id, code(), syntax(), compiled.reads(), null, longer);
        }
        return own != null;
    }

    void takeSheetOf(BuildModule other) {
        compiled = new CompiledModule(id, code(), syntax(), compiled.reads(), null, other.sheet());
        sheetTargets = other.sheetTargets;
    }

    /** Takes other imports that come to the same. */
    void redirect(List<Reference> references, List<Target> newTargets) {
        var syntax = new ModuleSyntax(references, syntax().marks(), syntax().exports(), syntax().traits());
        compiled = new CompiledModule(id, code(), syntax, compiled.reads(), null, sheet());
        targets = newTargets;
    }

    boolean isCompiled() {
        return isCompiled;
    }

    /** Makes it the script that stands for a page, which only imports what the page's tags load. */
    void fillWithImports(List<BuildModule> imported) {
        List<Reference> references = new ArrayList<>();
        for (int line = 0; line < imported.size(); line++) {
            references.add(new Reference(Reference.Kind.IMPORT, "", line, line, List.of()));
        }
        var syntax = new ModuleSyntax(references, List.of(), List.of(), Set.of());
        compiled = new CompiledModule(id, "\n".repeat(imported.size()), syntax, Reads.NONE, null);
        targets = imported.stream().<Target>map(Target.Module::new).toList();
        isCompiled = true;
        isPageEntry = true;
    }

    public ModuleId id() {
        return id;
    }

    /** The same wherever the project and its packages lie. */
    public String name() {
        return name;
    }

    /** A short form of the name that no other module has, and that any file system takes. */
    public String key() {
        return key;
    }

    public String code() {
        return compiled.code();
    }

    public ModuleSyntax syntax() {
        return compiled.syntax();
    }

    public @Nullable Sheet sheet() {
        return compiled.sheet();
    }

    /** One for each reference of the code. */
    public List<Target> targets() {
        return targets;
    }

    /** One for each URL of the sheet. */
    public List<Target> sheetTargets() {
        return sheetTargets;
    }

    void markDirect() {
        isDirect = true;
    }

    /** Whether its code is its file's own text; see {@link DirectScripts}. */
    public boolean isDirect() {
        return isDirect;
    }

    public boolean isPageEntry() {
        return isPageEntry;
    }

    public boolean isCommonJs() {
        return syntax().has(ModuleSyntax.Trait.COMMONJS);
    }

    /** Whether importing it puts styles on the page, other than through its own code. */
    public boolean appliesStyles() {
        return sheet() != null && !id.has("inline") && !code().contains(Sheet.INLINE_TEXT);
    }

    /** What a chunk is called after it: its file's name, or its folder's where the file is only an index. */
    public String title() {
        String path = name.replaceFirst("\\?.*", "").replaceFirst("(/(dist|lib|src|esm?|cjs))*/index\\.\\w+$", ".");
        return path.replaceAll(".*[/:]|\\.[^./]*$", "");
    }

    public List<BuildModule> staticImports() {
        return imports(false);
    }

    public List<BuildModule> lazyImports() {
        return imports(true);
    }

    private List<BuildModule> imports(boolean lazy) {
        List<BuildModule> imported = new ArrayList<>();
        for (int i = 0; i < targets.size(); i++) {
            boolean isLazy = syntax().references().get(i).kind() == Reference.Kind.DYNAMIC_IMPORT;
            if (isLazy == lazy && targets.get(i) instanceof Target.Module target) {
                imported.add(target.module());
            }
        }
        return imported;
    }
}
