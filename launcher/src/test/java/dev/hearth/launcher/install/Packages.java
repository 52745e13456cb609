package dev.hearth.launcher.install;

import dev.hearth.launcher.Main;
import dev.hearth.launcher.trial.Child;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Hearth's packages, made from a copy of the checkout, so that no build of theirs touches the one that runs the tests.
 * The copy has the checkout's finished build, which leaves the git URL's as the only one.
 */
record Packages(Path folder) {
    private static final String COPY = "tar -C \"$0\" --exclude=./.git --exclude=./node_modules --exclude='*.jsa'"
            + " --exclude=./tooling/test-packages --exclude=./examples --exclude=./benchmark"
            + " --exclude='./*/target' -cf - . | tar -xf -";
    private static final String COMMIT =
            "git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm copy";

    /** Gives the URL of a repository with the working tree's sources. */
    String commitCopy() {
        Path source = project("source").root();
        start(source, "sh", "-c", COPY + " && " + COMMIT, Trial.CHECKOUT).exitsWith(0);
        return "git+file://" + source;
    }

    Path pack() {
        start(folder.resolve("source"), "npm", "pack", "--loglevel=error", "--pack-destination", folder)
                .exitsWith(0);
        return folder.resolve("hearth-" + Main.VERSION + ".tgz");
    }

    /** Makes the plain archive, and gives its launcher once it is unpacked. */
    Path unpackArchive(Path tarball) {
        Path home = project("no-node").root();
        String name = start(home, folder.resolve("source/tooling/scripts/archive"), "", tarball)
                .exitsWith(0)
                .strip();
        start(home, "tar", "-xzf", name).exitsWith(0);
        return home.resolve("hearth/hearth");
    }

    TinyProject project(String name) {
        return new TinyProject(folder.resolve(name))
                .write("package.json", "{ \"private\": true, \"scripts\": { \"dev\": \"hearth\" } }");
    }

    Path userCache() {
        return folder.resolve("user-cache");
    }

    Child start(Path in, Object... words) {
        return start(in, Map.of(), words);
    }

    Child start(Path in, Map<String, String> environment, Object... words) {
        Map<String, String> all = new HashMap<>(environment);
        all.put("XDG_CACHE_HOME", userCache().toString());
        // Tests ask the registry for what is not on the machine, and for nothing else.
        all.putAll(Map.of("npm_config_prefer_offline", "true", "npm_config_audit", "false"));
        return new Child(in, all, Stream.of(words).map(Object::toString).toList());
    }
}
