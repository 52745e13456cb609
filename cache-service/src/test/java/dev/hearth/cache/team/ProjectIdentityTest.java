package dev.hearth.cache.team;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.bytes.Digest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProjectIdentityTest {
    @TempDir
    Path folder;

    @Test
    void goesByTheNameAsEveryVersionDoes() throws IOException {
        write("a/package.json", "{\"name\": \"shop\"}");
        assertThat(identity("a")).isEqualTo(Digest.ofParts("project", "shop"));
    }

    @Test
    void keepsProjectsWithNoNameApart() throws IOException {
        write("a/app/package.json", "{}");
        write("b/app/package.json", "{}");
        write("c/package.json", "{\"name\": \"\"}");
        write("d/package.json", "{\"name\": \"\"}");
        write("e/package.json", "{");
        write("f/package.json", "{");
        assertThat(List.of("a/app", "b/app", "c", "d", "e", "f").stream().map(this::identity))
                .doesNotHaveDuplicates();
    }

    @Test
    void knowsClonesAndWorktreesOfANamelessProjectByTheirOrigin() throws IOException {
        clone("ssh", "git@example.com:team/shop.git");
        clone("https", "https://ci:secret@example.com:8443/team/shop");
        clone("other", "git@example.com:team/payroll.git");
        write("tree/.git", "gitdir: ../ssh/.git/worktrees/tree\n");
        write("ssh/.git/worktrees/tree/commondir", "../..\n");
        assertThat(identity("ssh/web"))
                .isEqualTo(identity("https/web"))
                .isEqualTo(identity("tree/web"))
                .isNotIn(identity("ssh/admin"), identity("other/web"));
    }

    private void clone(String name, String url) throws IOException {
        write(name + "/.git/config", "[core]\n\tbare = false\n[remote \"origin\"]\n\turl = " + url + "\n");
    }

    private Digest identity(String project) {
        return new ProjectIdentity(folder.resolve(project), folder).digest();
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), text);
    }
}
