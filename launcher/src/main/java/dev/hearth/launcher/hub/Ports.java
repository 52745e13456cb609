package dev.hearth.launcher.hub;

import dev.hearth.protocol.diagnostic.DiagnosticException;

/** Port numbers from the command line. */
final class Ports {
    private static final int HIGHEST = 65_535;

    private Ports() {}

    static int check(String flag, long port) {
        if (port < 0 || port > HIGHEST) {
            throw new DiagnosticException(flag, "that is not a port", "give a number up to " + HIGHEST + ".");
        }
        return (int) port;
    }

    /** From {@code host:port}. */
    static int of(String address) {
        String digits = address.substring(address.lastIndexOf(':') + 1);
        return digits.length() > 5 ? -1 : Integer.parseInt(digits);
    }
}
