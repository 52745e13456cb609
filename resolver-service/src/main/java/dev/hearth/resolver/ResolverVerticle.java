package dev.hearth.resolver;

import dev.hearth.protocol.bus.Bus;
import dev.hearth.protocol.resolve.ResolveMessages;
import dev.hearth.protocol.resolve.ResolveMessages.Answer;
import dev.hearth.protocol.resolve.ResolveMessages.Answers;
import dev.hearth.protocol.resolve.ResolveMessages.Question;
import dev.hearth.protocol.resolve.ResolveMessages.Questions;
import dev.hearth.protocol.resolve.ResolveMessages.Tsconfig;
import dev.hearth.protocol.resolve.ResolveMessages.TsconfigAnswers;
import dev.hearth.protocol.resolve.ResolveMessages.TsconfigQuestions;
import dev.hearth.protocol.settings.Scope;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Serves {@link ResolveMessages}. It reads the disk as it answers, so it must be deployed as a worker. */
public final class ResolverVerticle extends VerticleBase {
    private final Bus bus;
    private @Nullable Resolver current;

    /** Work that began before a change may still be asking, and must not wipe out what the new epoch has learnt. */
    private @Nullable Resolver previous;

    public ResolverVerticle(Bus bus) {
        this.bus = bus;
    }

    @Override
    public Future<?> start() {
        return Future.all(
                bus.serve(ResolveMessages.RESOLVE, this::resolve), bus.serve(ResolveMessages.TSCONFIG, this::tsconfig));
    }

    private Future<Answers> resolve(Questions request) {
        Resolver resolver = resolverFor(request.scope());
        List<Answer> answers = new ArrayList<>(request.questions().size());
        for (Question question : request.questions()) {
            answers.add(resolver.resolve(question));
        }
        return Future.succeededFuture(new Answers(answers));
    }

    private Future<TsconfigAnswers> tsconfig(TsconfigQuestions request) {
        Resolver resolver = resolverFor(request.scope());
        List<Tsconfig> answers = new ArrayList<>(request.files().size());
        for (Path file : request.files()) {
            answers.add(resolver.tsconfig(file));
        }
        return Future.succeededFuture(new TsconfigAnswers(answers));
    }

    private Resolver resolverFor(Scope scope) {
        if (previous != null && previous.serves(scope)) {
            return previous;
        }
        if (current == null || !current.serves(scope)) {
            previous = current;
            current = new Resolver(scope);
        }
        return current;
    }
}
