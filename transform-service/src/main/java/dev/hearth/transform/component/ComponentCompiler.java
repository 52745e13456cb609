package dev.hearth.transform.component;

import dev.hearth.transform.pipeline.Job;
import dev.hearth.transform.pipeline.Source;
import dev.hearth.transform.pipeline.StepOutput;
import io.vertx.core.Future;

/**
 * Compiles files that hold a script and styles together. An output's details are JSON: the {@code language} of its
 * code, and {@code blocks}, each with {@code code}, {@code language} and {@code linesBefore}.
 */
public interface ComponentCompiler {
    /** The query parameter that marks the id of one of its blocks. */
    String marker();

    boolean isFor(Job job);

    Future<StepOutput> compile(Source source, Job job);
}
