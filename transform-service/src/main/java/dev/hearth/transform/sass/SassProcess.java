package dev.hearth.transform.sass;

import dev.hearth.engines.Handover;
import dev.hearth.engines.Tools;
import io.vertx.core.Context;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Dart Sass in its embedded mode. It ends by itself when its input closes. Only one context may call it. */
final class SassProcess {
    static final String VERSION = "1.109.0";

    private final Process process;

    /** What the process says arrives on the given context; its end is told on a thread of its own. */
    interface Listener {
        void receive(int compilation, Proto message);

        void ended(SassProcess process);
    }

    SassProcess(Context context, Listener listener) throws IOException {
        Path folder = installation();
        String dart =
                folder.resolve(File.separatorChar == '/' ? "dart" : "dart.exe").toString();
        process = new ProcessBuilder(dart, folder.resolve("sass.snapshot").toString(), "--embedded")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        var reader = new Thread(() -> read(context, listener), "sass-reader");
        reader.setDaemon(true);
        reader.start();
    }

    /** npm installs only the package that fits this system, but may not tell the two C libraries of Linux apart. */
    private static Path installation() throws IOException {
        String os = System.getProperty("os.name");
        String arch = System.getProperty("os.arch").equals("aarch64") ? "arm64" : "x64";
        String linux = Files.exists(Path.of("/etc/alpine-release")) ? "linux-musl" : "linux";
        String name = "sass-embedded-" + (os.startsWith("Mac") ? "darwin" : os.startsWith("Windows") ? "win32" : linux)
                + "-" + arch;
        Path folder = Tools.file(name + "/dart-sass/src");
        if (!Files.isDirectory(folder)) {
            throw new IOException(name + " is not among Hearth's packages");
        }
        return folder;
    }

    void send(int compilation, Proto.Writer message) {
        var packet = new ByteArrayOutputStream();
        packet.writeBytes(new Proto.Writer().varint(compilation).toBytes());
        packet.writeBytes(message.toBytes());
        try {
            process.getOutputStream()
                    .write(new Proto.Writer().sized(packet.toByteArray()).toBytes());
            process.getOutputStream().flush();
        } catch (IOException ended) {
            stop();
        }
    }

    void stop() {
        process.toHandle().destroyForcibly();
    }

    private void read(Context context, Listener listener) {
        try (InputStream in = process.getInputStream()) {
            while (true) {
                var packet = new ByteArrayInputStream(in.readNBytes((int) Proto.readVarint(in)));
                int compilation = (int) Proto.readVarint(packet);
                var message = new Proto(packet);
                Runnable delivery = () -> context.runOnContext(unused -> listener.receive(compilation, message));
                Handover.unlessStopped(delivery);
            }
        } catch (IOException | UncheckedIOException ended) {
            stop();
            Handover.unlessStopped(() -> listener.ended(this));
        }
    }
}
