package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.cache.CacheOptions;
import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.RunningHearth;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.EngineChoice;
import dev.hearth.protocol.settings.Invocation;
import dev.hearth.protocol.settings.PackMode;
import dev.hearth.protocol.sourcemap.SourceMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class VueTest {
    private static final String CONFIG = "import vue from '@vitejs/plugin-vue'; export default { plugins: [vue()] };";
    private static final String MOUNT = """
            import { createApp } from 'vue';
            import App from './App.vue';
            createApp(App, { label: 'hi' }).mount('#root');
            const style = (selector) => getComputedStyle(document.querySelector(selector));
            """;

    @RegisterExtension
    final Trial trial = new Trial();

    private TinyProject counter(String folder) {
        return trial.project(folder)
                .write("vite.config.js", CONFIG)
                .write("main.ts", MOUNT + "window.result = () => [root.textContent, style('p').top];")
                .writeAll("""
                        --- tsconfig.json
                        { "compilerOptions": { "moduleResolution": "bundler", "paths": { "@/*": ["./types/*"] } } }
                        --- types/props.ts
                        import type { Base } from './base';
                        export interface Props extends Base {}
                        --- types/base.ts
                        export interface Base { label?: string }
                        --- unit.ts
                        export const unit = 'x';
                        --- _theme.scss
                        $gap: 1px;
                        --- App.vue
                        <script setup lang="ts">
                        import { ref } from 'vue';
                        import type { Props } from '@/props';
                        import { unit } from './unit';
                        const props = defineProps<Props>();
                        const n = ref<number>(0);
                        </script>
                        <template><p @click="n++">Old {{ props.label }} {{ n }}{{ unit }}</p></template>
                        <style scoped lang="scss">
                        @use './theme';
                        p { top: theme.$gap; }
                        </style>
                        """);
    }

    @BothDeliveries
    void stateOutlivesEditsToTheTemplateAndTheStylesOnly(PackMode pack) {
        TinyProject project = counter("app");
        Tab tab = trial.open(project, pack).sees("['Old hi 0x', '1px']").run("document.querySelector('p').click()");
        tab.seesHot(() -> project.edit("App.vue", "Old", "New"), "['New hi 1x', '1px']")
                .seesHot(() -> project.edit("App.vue", "theme.$gap", "theme.$gap * 2"), "['New hi 1x', '2px']")
                .seesHot(() -> project.write("_theme.scss", "$gap: 2px;"), "['New hi 1x', '4px']")
                .seesHot(() -> project.edit("App.vue", "(0)", "(5)"), "['New hi 5x', '4px']")
                .seesHot(
                        () -> project.edit("App.vue", "New", "Both").edit("unit.ts", "'x'", "'y'"),
                        "['Both hi 5y', '4px']")
                .seesHot(() -> project.edit("types/base.ts", "label", "other"), "['Both  5y', '4px']");
        assertThat(tab.errors()).isEmpty();
    }

    @Test
    void anotherCheckoutWithTheSameCacheCompilesNothingAndStartsNoCompiler() {
        TinyProject first = counter("first");
        trial.open(first, PackMode.NEVER).sees("['Old hi 0x', '1px']");
        trial.server().close();
        Invocation second = Trial.invocation(counter("second"), PackMode.NEVER, EngineChoice.AUTO, 0);
        var cache = new CacheOptions(first.root().resolve(".cache"), false, second.folder(), null);
        // With no tab open, nothing warms the compilers for an edit.
        assertThat(trial.serve(second, cache)
                        .get("/__hearth/load.js?m=/main.ts")
                        .body())
                .contains("/packs/");
        assertThat(trial.server().stats().getInteger("compiled")).isZero();
        assertThat(ProcessHandle.current()
                        .children()
                        .map(child -> child.info().commandLine().orElse("")))
                .noneMatch(command -> command.contains("host/node") || command.contains("dart-sass"));
    }

    @BothDeliveries
    void modulesBindingsExternalBlocksAssetsAndCustomElements(PackMode pack) {
        var project = trial.project().write("main.js", MOUNT + """
                        window.result = () => [style('b').top, style('b').left, style('i').top, root.innerText,
                          document.querySelector('img').naturalWidth, document.querySelector('x-box') !== null];
                        """).writeAll("""
                        --- vite.config.js
                        import vue from '@vitejs/plugin-vue';
                        const compilerOptions = { isCustomElement: (tag) => tag.startsWith('x-') };
                        export default { base: '/shop/', plugins: [vue({ template: { compilerOptions } })] };
                        --- App.vue
                        <script setup>
                        import Apart from './parts/Apart.vue';
                        const place = { left: '2px' };
                        </script>
                        <template><b :class="$style.box"></b><Apart /><img src="./dot.svg"><x-box /></template>
                        <style module lang="less">.box { top: (3px - 2); left: v-bind('place.left'); }</style>
                        --- dot.svg
                        <svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>
                        --- parts/Apart.vue
                        <template src="./apart.html"></template>
                        <script src="./apart.js"></script>
                        <style scoped src="./apart.css"></style>
                        --- parts/apart.html
                        <i>{{ word }}</i>
                        --- parts/apart.js
                        export default { data: () => ({ word: 'apart' }) };
                        --- parts/apart.css
                        i, b { top: 3px; }
                        """);
        trial.open(project, pack)
                .sees("['1px', '2px', '3px', 'apart', 7, true]")
                .seesHot(
                        () -> project.edit("parts/apart.html", "}}", "}}!"),
                        "['1px', '2px', '3px', 'apart!', 7, true]");
    }

    @Test
    void faultsAndSourceMapsLeadToTheComponentsOwnLines() {
        TinyProject project = counter("app");
        trial.open(project, PackMode.NEVER).sees("['Old hi 0x', '1px']");
        RunningHearth server = trial.server();
        SourceMap map = SourceMap.parse(server.get("/__hearth/map?m=/App.vue").body());
        List<String> code = server.get("/App.vue").body().lines().toList();
        Map.of("= ref(0)", 6, "Old ", 8).forEach((text, typedLine) -> {
            int line = IntStream.range(0, code.size())
                    .filter(i -> code.get(i).contains(text))
                    .findFirst()
                    .orElseThrow();
            assertThat(map.find(line, code.get(line).indexOf(text))
                                    .orElseThrow()
                                    .sourceLine()
                            + 1)
                    .isEqualTo(typedLine);
        });
        project.edit("App.vue", "theme.$gap", "$none");
        server.awaitLog("App.vue:11:10: Undefined variable", "11 | p { top: $none; }");
        project.edit("App.vue", "(0);", "(0) +;");
        server.awaitLog("App.vue:6:27: Unexpected token");
        project.edit("App.vue", "</p>", "");
        server.awaitLog("App.vue:8:11: Element is missing end tag");
    }

    @BothDeliveries
    void jsxUpdatesInPlace(PackMode pack) {
        var project = trial.project().writeAll("""
                --- vite.config.js
                import vueJsx from '@vitejs/plugin-vue-jsx';
                export default { plugins: [vueJsx()] };
                --- main.js
                import { createApp } from 'vue';
                import Field from './Field';
                createApp(Field).mount('#root');
                window.result = () => [root.textContent, document.querySelector('input').value];
                --- Field.tsx
                import { defineComponent, ref } from 'vue';
                export const Label = defineComponent(() => () => <b>one</b>);
                export default defineComponent(() => {
                  const text = ref<string>('old');
                  return () => <p><Label /><input v-model={text.value} /></p>;
                });
                """);
        trial.open(project, pack)
                .sees("['one', 'old']")
                .seesHot(() -> project.edit("Field.tsx", "old", "new"), "['one', 'new']");
    }

    @Test
    void compilesOnGraal() {
        var project = counter("app").edit("App.vue", "@/props", "./types/props");
        trial.open(project, EngineChoice.GRAAL).sees("['Old hi 0x', '1px']");
    }
}
