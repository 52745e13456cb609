package dev.hearth.launcher.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hearth.launcher.trial.Child;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CreateTest {
    @RegisterExtension
    final Trial trial = new Trial();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"vanilla, label.ts", "react, App.tsx", "vue, App.vue", "preact, App.tsx", "svelte, App.svelte"})
    void aTemplateRunsAndKeepsItsCountAcrossAnEdit(String name, String file) throws IOException {
        TinyProject project = trial.project().delete("package.json");
        new NewProject(project.root(), Template.named(name)).write(null);

        Tab tab = trial.open(project, PackMode.AUTO);
        tab.page().click("text=Logs on the fire: 0");
        tab.run("window.result = () => document.querySelector('button').textContent; 0");
        tab.seesHot(() -> project.edit("src/" + file, "Logs on the fire", "Coals"), "'Coals: 1'");
        assertThat(tab.errors()).isEmpty();
    }

    @Test
    void asksForWhatIsLeftOutUntilItGetsAnAnswer() {
        String script = "printf 'Café Noir\\nangular\\n3\\n' | \"$0\" create";
        String printed =
                new Child(folder, Map.of(), List.of("sh", "-c", script, Trial.CHECKOUT + "/hearth")).exitsWith(0);

        assertThat(printed).contains("no template or folder", "cd \"Café Noir\"", "npm install");
        assertThat(folder.resolve("Café Noir/.gitignore")).content().contains("node_modules");
        assertThat(folder.resolve("Café Noir/index.html")).content().contains("<title>cafe-noir</title>");
        assertThat(folder.resolve("Café Noir/package.json"))
                .content()
                .contains("\"name\": \"cafe-noir\"", "\"vue\": \"^3", "\"hearth\": \"file:/");
    }

    @ParameterizedTest
    @ValueSource(strings = {"src/main.ts", "public"})
    void writesNothingIfAnythingIsInTheWay(String name) throws IOException {
        new TinyProject(folder).write(name, "mine");
        var project = new NewProject(folder, Template.named("vanilla"));

        assertThatThrownBy(() -> project.write(null)).hasMessageContaining("nothing was written");
        assertThat(folder.resolve(name)).hasContent("mine");
        assertThat(folder.toFile().list()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"^1.0.0, file:/", "npm:hearth@1, file:/", "git+ssh://git@localhost/h.git, git+ssh://git@localhost/h.git"
    })
    void aTemplateOfOnesOwnNeverGetsTheRegistrysHearth(String written, String expected) throws IOException {
        TinyProject own = new TinyProject(folder.resolve("own"))
                .write("package.json", "{ \"dependencies\": { \"hearth\": \"" + written + "\" } }")
                .write("src/App.vue", "{{name}}")
                .write("package-lock.json", "{}")
                .install("left-behind", "");
        Path made = folder.resolve("made");
        new NewProject(made, Template.named(own.root().toString())).write(null);

        assertThat(made.toFile().list()).containsExactlyInAnyOrder("package.json", "src");
        assertThat(made.resolve("src/App.vue")).hasContent("{{name}}");
        assertThat(made.resolve("package.json")).content().contains("\"hearth\": \"" + expected, "\"dev\": \"hearth\"");
    }

    @Test
    void refusesAVersionAsHearthsSource() {
        assertThatThrownBy(() -> HearthSource.given("^0.1.0")).hasMessageContaining("someone else's package");
    }
}
