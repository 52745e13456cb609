package dev.hearth.transform.pipeline;

import dev.hearth.protocol.bus.Batcher;
import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.resolve.ResolveMessages.Tsconfig;
import dev.hearth.protocol.settings.Scope;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** What the jobs of one epoch share: the settings, and batched lines to the resolver and the cache. */
public final class Session {
    private final Bus bus;
    private final Scope scope;
    private final StepCache cache;
    private final Batcher<Question, Answer> resolver;
    private final Batcher<Path, Tsconfig> tsconfigs;
    private final Map<Object, Object> memo = new HashMap<>();

    public Session(Context context, Bus bus, Scope scope, CompileLog log) {
        this.bus = bus;
        this.scope = scope;
        this.cache = new StepCache(context, bus, scope.settings(), log);
        this.resolver = new Batcher<>(
                context,
                questions -> bus.request(ResolveMessages.RESOLVE, new ResolveMessages.Questions(scope, questions))
                        .map(ResolveMessages.Answers::answers));
        this.tsconfigs = new Batcher<>(
                context,
                files -> bus.request(ResolveMessages.TSCONFIG, new ResolveMessages.TsconfigQuestions(scope, files))
                        .map(ResolveMessages.TsconfigAnswers::answers));
    }

    public Bus bus() {
        return bus;
    }

    public Scope scope() {
        return scope;
    }

    /** Makes a value once in this epoch, for what follows from the settings or the disk. */
    public <T> T remember(Object key, Class<T> type, Supplier<T> make) {
        Object known = memo.get(key);
        if (known == null) {
            known = make.get();
            memo.put(key, known);
        }
        return type.cast(known);
    }

    StepCache cache() {
        return cache;
    }

    Future<Answer> resolve(Question question) {
        return resolver.ask(question);
    }

    Future<Tsconfig> tsconfig(Path file) {
        return tsconfigs.ask(file);
    }
}
