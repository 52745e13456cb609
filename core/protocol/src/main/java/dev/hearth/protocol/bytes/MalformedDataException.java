package dev.hearth.protocol.bytes;

/** Bytes from a disk or a peer that do not have the expected form. */
public final class MalformedDataException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MalformedDataException(String message) {
        super(message);
    }
}
