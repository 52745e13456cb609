package dev.hearth.resolver;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.util.ArrayList;
import java.util.List;

/**
 * A path split into names, from the folder where it starts. Only leading names can be {@code ..}.
 *
 * @param last the name after the folders; empty if the path can only mean a folder, as with a trailing slash
 */
record Route(Node start, List<String> folders, String last) {
    static Route of(Node start, String path) {
        String text = File.separatorChar == '/' ? path : path.replace('\\', '/');
        List<String> names = new ArrayList<>();
        boolean endsInName = false;
        for (String name : text.split("/", -1)) {
            endsInName = !name.isEmpty() && !name.equals(".") && !name.equals("..");
            if (name.equals("..")
                    && !names.isEmpty()
                    && !names.get(names.size() - 1).equals("..")) {
                names.remove(names.size() - 1);
            } else if (endsInName || name.equals("..")) {
                names.add(name);
            }
        }
        String last = endsInName ? names.remove(names.size() - 1) : "";
        return new Route(start, names, last);
    }

    static Route absolute(FileTree tree, String path) {
        String top = Specifier.hasDrive(path)
                ? path.substring(0, 3)
                : requireNonNull(tree.root().path().getRoot()).toString();
        return of(tree.named(top), Specifier.hasDrive(path) ? path.substring(3) : path);
    }
}
