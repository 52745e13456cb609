package dev.hearth.engines.script;

import java.util.function.Consumer;

/** The other end of an {@link Engine}: something that runs the host script and speaks in lines. */
interface Lines {
    String name();

    /** {@code ended} gets the exit status after the last line. */
    void listen(Consumer<String> messages, Consumer<String> output, Consumer<Integer> ended);

    /** From any thread. */
    void send(String line);

    void kill();
}
