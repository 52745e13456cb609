package dev.hearth.protocol.files;

/** A path that may be read only so often, as a regular expression has no limit of its own on backtracking. */
final class MeteredPath implements CharSequence {
    private static final int MAX_STEPS = 1_000_000;

    private final String path;
    private int steps;

    MeteredPath(String path) {
        this.path = path;
    }

    @Override
    public char charAt(int index) {
        if (++steps > MAX_STEPS) {
            throw new IllegalArgumentException("the glob has too many wildcards: matching it with " + path
                    + " takes more than " + MAX_STEPS + " steps, the limit");
        }
        return path.charAt(index);
    }

    @Override
    public int length() {
        return path.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return path.subSequence(start, end);
    }

    @Override
    public String toString() {
        return path;
    }
}
