package dev.hearth.protocol.files;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The files that never reach a browser, wherever they lie and however they are asked for. */
public final class SecretFiles {
    private static final Set<String> KEY_EXTENSIONS =
            Set.of("pem", "crt", "cer", "der", "key", "p12", "pfx", "jks", "keystore");
    private static final Set<String> PRIVATE_NAMES =
            Set.of(".npmrc", ".yarnrc.yml", ".netrc", ".git-credentials", "id_rsa", "id_dsa", "id_ecdsa", "id_ed25519");
    private static final List<String> PRIVATE_FOLDERS = List.of("/.git/", "/.ssh/", "/.aws/");

    private SecretFiles() {}

    /** In any letter case, as some file systems ignore it. */
    public static boolean holdsSecrets(Path realPath) {
        String path = FilePaths.slashed(realPath).toLowerCase(Locale.ROOT);
        String name = path.substring(path.lastIndexOf('/') + 1);
        for (String folder : PRIVATE_FOLDERS) {
            if ((path + "/").contains(folder)) {
                return true;
            }
        }
        return name.startsWith(".env")
                || PRIVATE_NAMES.contains(name)
                || KEY_EXTENSIONS.contains(FilePaths.extension(name));
    }
}
