package dev.hearth.launcher.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hearth.launcher.trial.BothDeliveries;
import dev.hearth.launcher.trial.Tab;
import dev.hearth.launcher.trial.TinyProject;
import dev.hearth.launcher.trial.Trial;
import dev.hearth.protocol.settings.PackMode;
import org.junit.jupiter.api.extension.RegisterExtension;

class FastRefreshInBrowserTest {
    private static final String CLICK = "document.querySelector('button').click()";

    @RegisterExtension
    final Trial trial = new Trial();

    @BothDeliveries
    void stateIsKeptThroughMemoForwardRefAndACustomHook(PackMode pack) {
        String counter = """
                import { forwardRef, memo } from 'react'; import { useCount } from './useCount';
                export const STEP = 1;
                export default memo(forwardRef((_, ref) => {
                  const [n, set] = useCount();
                  return <button ref={ref} onClick={() => set(n + STEP)}>%s {n}</button>;
                }));
                """;
        String hook =
                "import { useRef, useState } from 'react'; export const useCount = () => { %s return useState(0); };";
        var project = app("@vitejs/plugin-react")
                .write("Counter.tsx", counter.formatted("Old"))
                .write("useCount.ts", hook.formatted(""));
        Tab tab = trial.open(project, pack)
                .sees("'Old 0'")
                .run(CLICK)
                .seesHot(() -> project.write("Counter.tsx", counter.formatted("New")), "'New 1'")
                .seesHot(() -> project.write("useCount.ts", hook.formatted("useRef(0);")), "'New 0'");
        assertThat(tab.errors()).isEmpty();
    }

    @BothDeliveries
    void aChangedExportThatIsNoComponentReachesItsImporters(PackMode pack) {
        String label = "export const text = '%s'; export function Unused() { return <i />; }";
        var project = app("@vitejs/plugin-react-swc")
                .write("Label.tsx", label.formatted("Old"))
                .write("Counter.tsx", """
                import { useState } from 'react'; import { text } from './Label';
                export default function Counter() {
                  const [n, set] = useState(0);
                  return <button onClick={() => set(n + 1)}>{text} {n}</button>;
                }
                """);
        trial.open(project, pack)
                .sees("'Old 0'")
                .run(CLICK)
                .seesHot(() -> project.write("Label.tsx", label.formatted("New")), "'New 1'");
    }

    @BothDeliveries
    void aMistypedImportIsMendedAndABarrelMayBeInACycle(PackMode pack) {
        String counter = "import { %s } from './Button'; export default () => <Button />;";
        var project = app("@vitejs/plugin-react")
                .write("ui.tsx", "export { Button } from './Button'; export function Text() { return <b>ok</b>; }")
                .write(
                        "Button.tsx",
                        "import { Text } from './ui'; export const Button = () => <button><Text /></button>;")
                .write("Counter.tsx", counter.formatted("Typo as Button"));
        Tab tab = trial.open(project, pack);
        await().pollInSameThread()
                .until(() -> tab.result() != null && !tab.errors().isEmpty());
        project.write("Counter.tsx", counter.formatted("Button"));
        tab.sees("'ok'");
    }

    private TinyProject app(String plugin) {
        return trial.project()
                .write("vite.config.js", "import react from '" + plugin + "'; export default { plugins: [react()] };")
                .write("main.tsx", """
                        import { createRoot } from 'react-dom/client'; import Counter from './Counter';
                        createRoot(document.getElementById('root')!).render(<Counter />);
                        window.result = () => document.querySelector('button')?.textContent;
                        """);
    }
}
