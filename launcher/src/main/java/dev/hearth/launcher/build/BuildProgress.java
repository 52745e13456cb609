package dev.hearth.launcher.build;

import dev.hearth.bundler.Bundler;
import dev.hearth.launcher.ProgressBar;
import dev.hearth.protocol.diagnostic.Terminal;

/** Shows a build's phases, with a bar while its modules are compiled. */
public final class BuildProgress implements Bundler.Listener {
    private final ProgressBar bar;
    private final Terminal terminal;
    private int modules;

    public BuildProgress(String title, Terminal terminal) {
        this.bar = new ProgressBar(title);
        this.terminal = terminal;
    }

    @Override
    public void loaded(int done, int total) {
        modules = done;
        if (terminal.isTalkative()) {
            bar.draw(done, total);
        }
    }

    @Override
    public void began(String phase) {
        bar.erase();
        if (modules > 0) {
            terminal.info("Compiled " + modules + (modules == 1 ? " module" : " modules"));
            modules = 0;
        }
        terminal.info(phase);
    }

    @Override
    public void ended() {
        bar.erase();
    }
}
