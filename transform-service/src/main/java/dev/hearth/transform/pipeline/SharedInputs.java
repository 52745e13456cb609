package dev.hearth.transform.pipeline;

import io.vertx.core.Future;

/**
 * Lists of inputs that many outputs have in common, such as all the code of a plugin. An entry names a list in one
 * fact, where naming each of its thousands of files would make the entry larger than its output.
 */
public interface SharedInputs {
    /** For a step that has no such lists, and so can use no entry that names one. */
    SharedInputs NONE = id -> Future.succeededFuture("");

    /** The state that a list is in on this machine, or an empty text if the list is unknown. */
    Future<String> stateOf(String id);
}
