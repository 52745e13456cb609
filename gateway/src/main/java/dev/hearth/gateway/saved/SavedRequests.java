package dev.hearth.gateway.saved;

import static java.util.Objects.requireNonNullElse;

import dev.hearth.protocol.bytes.ByteReader;
import dev.hearth.protocol.bytes.ByteWriter;
import dev.hearth.protocol.bytes.RecordCodec;
import dev.hearth.protocol.files.Inputs;
import dev.hearth.protocol.resolve.Resolution;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What plugins last made of pages and of requests, so that a restart can serve those before an engine has started.
 * They are given out only until the plugins are awake, and only if every group of plugins is still in its era.
 */
public final class SavedRequests {
    private static final int MOST_PASSES = 20_000;

    /** Marks a request that middleware has answered, or has treated in two ways. */
    private static final String VARIES = "";

    private final Map<String, Page> pages = new HashMap<>();
    private final Map<String, String> passes = new HashMap<>();
    private final Map<String, String> scripts = new HashMap<>();
    private final Map<String, Resolution> resolutions = new HashMap<>();
    private final Map<String, Page> pagesGiven = new HashMap<>();
    private Promise<Void> awake = Promise.promise();

    /** Both are JSON: what the hooks were given, and what they gave. */
    public record Page(String arguments, String reply) {}

    public SavedRequests() {
        awake.complete();
    }

    /** The plugins sleep from now on, until {@link #wake}. */
    public void restore(ByteReader in) {
        in.list(() -> Map.entry(in.text(), new Page(in.text(), in.text())))
                .forEach(page -> pages.put(page.getKey(), page.getValue()));
        passes.putAll(Inputs.read(in));
        scripts.putAll(Inputs.read(in));
        for (long left = in.number(); left > 0; left--) {
            resolutions.put(in.text(), (Resolution) RecordCodec.read(in, Resolution.class));
        }
        awake = Promise.promise();
    }

    public void writeTo(ByteWriter out) {
        out.list(
                pages.entrySet(),
                page -> out.text(page.getKey())
                        .text(page.getValue().arguments())
                        .text(page.getValue().reply()));
        Inputs.write(out, passes);
        Inputs.write(out, scripts);
        out.list(
                resolutions.entrySet(),
                found -> RecordCodec.write(out.text(found.getKey()), Resolution.class, found.getValue()));
    }

    /** What middleware has given in the place of packed modules, by their ids. */
    public Map<String, String> scripts() {
        return scripts;
    }

    public void wake() {
        awake.tryComplete();
    }

    /** Completes once nothing is gained by keeping a page's events from the plugins. */
    public Future<Void> awake() {
        return awake.future();
    }

    /** The hooks that transform a page, unless their answer is known. */
    public Future<JsonObject> page(JsonObject arguments, Supplier<Future<JsonObject>> hooks) {
        String file = arguments.getString("filename");
        String asked = arguments.encode();
        Page known = pages.get(file);
        if (isAsleep() && known != null && known.arguments().equals(asked)) {
            pagesGiven.put(file, known);
            return Future.succeededFuture(new JsonObject(known.reply()));
        }
        return hooks.get().onSuccess(reply -> pages.put(file, new Page(asked, reply.encode())));
    }

    /** The pages that were served with no hook having run, which they are yet to be shown. */
    public List<Page> takePagesGiven() {
        List<Page> given = List.copyOf(pagesGiven.values());
        pagesGiven.clear();
        return given;
    }

    /**
     * Resolves the URLs of a page. Plugins need not be asked while the resolver alone comes to what they came to, or
     * finds nothing where they gave a virtual module.
     */
    public Future<List<Answer>> resolve(
            List<Question> questions,
            Supplier<Future<List<Answer>>> alone,
            Supplier<Future<List<Answer>>> withPlugins) {
        Supplier<Future<List<Answer>>> asking = () -> withPlugins.get().onSuccess(answers -> {
            for (int i = 0; i < questions.size(); i++) {
                resolutions.put(keyOf(questions.get(i)), answers.get(i).resolution());
            }
        });
        return !isAsleep()
                ? asking.get()
                : alone.get().compose(own -> {
                    List<Answer> answers = new ArrayList<>();
                    for (Answer answer : own) {
                        Resolution known = resolutions.get(keyOf(questions.get(answers.size())));
                        boolean isVirtual = answer.resolution() instanceof Resolution.Missing
                                && known instanceof Resolution.Found found
                                && !found.id()
                                        .path()
                                        .startsWith(String.valueOf(questions
                                                .get(0)
                                                .importer()
                                                .file()
                                                .getParent()));
                        if (known == null || !(isVirtual || known.equals(answer.resolution()))) {
                            return asking.get();
                        }
                        answers.add(new Answer(known, answer.lookups()));
                    }
                    return Future.succeededFuture(answers);
                });
    }

    /** What middleware added to such a request the last time that it let one pass, as JSON. */
    public Optional<String> pass(String request) {
        return Optional.ofNullable(isAsleep() ? passes.get(request) : null).filter(headers -> !headers.equals(VARIES));
    }

    /** The headers are null if the middleware answered the request, or changed it. */
    public void notePass(String request, @Nullable String headers) {
        if (passes.size() < MOST_PASSES || passes.containsKey(request)) {
            passes.merge(
                    request, requireNonNullElse(headers, VARIES), (before, now) -> before.equals(now) ? now : VARIES);
        }
    }

    private boolean isAsleep() {
        return !awake.future().isComplete();
    }

    private static String keyOf(Question question) {
        return question.kind() + " " + question.importer() + " " + question.specifier();
    }
}
