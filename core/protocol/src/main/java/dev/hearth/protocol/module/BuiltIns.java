package dev.hearth.protocol.module;

/** Specifiers that compiled code uses for Hearth's own modules, which the resolver never sees. */
public final class BuiltIns {
    public static final String PREFIX = "hearth:";

    /** The page's one connection to the server, which also puts styles on the page. */
    public static final String CLIENT = PREFIX + "client";

    public static final String COMMONJS = PREFIX + "commonjs";
    public static final String EMPTY = PREFIX + "empty";
    public static final String REACT_REFRESH = PREFIX + "react-refresh";

    /**
     * Followed by the name of one of Node's modules: a stand-in that names it when it is used. A package bundle adds a
     * question mark and the file that imports it.
     */
    public static final String NODE_STAND_IN = PREFIX + "node/";

    /** Followed by a file's name in a package bundle, in which no module imports any other way. */
    public static final String BUNDLE = PREFIX + "packages/";

    private BuiltIns() {}
}
