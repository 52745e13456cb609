package dev.hearth.transform.pipeline;

import io.vertx.core.Future;

/** One stage of compiling. It runs on the service's context, and fails with a {@code DiagnosticException}. */
public interface Step {
    boolean accepts(Source source, Job job);

    Future<Source> run(Source source, Job job);
}
