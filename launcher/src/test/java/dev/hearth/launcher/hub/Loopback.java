package dev.hearth.launcher.hub;

import java.util.Random;

/** Addresses that a test can have to itself, fixed ports and all. Linux answers on every one of 127.0.0.0/8. */
final class Loopback {
    private final String network;

    Loopback() {
        var random = new Random();
        network = "127." + (1 + random.nextInt(250)) + "." + random.nextInt(250) + ".";
    }

    String address(int index) {
        return network + (index + 1);
    }
}
