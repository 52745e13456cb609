package dev.hearth.protocol.resolve;

import java.util.Set;

/** The modules that Node gives without the {@code node:} prefix. */
public final class NodeBuiltIns {
    private static final Set<String> NAMES = Set.of("""
            assert assert/strict async_hooks buffer child_process cluster console constants crypto dgram \
            diagnostics_channel dns dns/promises domain events fs fs/promises http http2 https inspector \
            inspector/promises module net os path path/posix path/win32 perf_hooks process punycode querystring \
            readline readline/promises repl stream stream/consumers stream/promises stream/web string_decoder sys \
            timers timers/promises tls trace_events tty url util util/types v8 vm wasi worker_threads zlib\
            """.split(" "));

    private NodeBuiltIns() {}

    public static boolean contains(String specifier) {
        return NAMES.contains(specifier);
    }
}
