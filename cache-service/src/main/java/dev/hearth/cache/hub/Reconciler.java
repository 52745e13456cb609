package dev.hearth.cache.hub;

import com.hazelcast.cluster.MembershipEvent;
import com.hazelcast.cluster.MembershipListener;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.LifecycleEvent.LifecycleState;
import com.hazelcast.map.IMap;
import com.hazelcast.map.listener.EntryAddedListener;
import com.hazelcast.map.listener.EntryUpdatedListener;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import dev.hearth.protocol.diagnostic.Terminal;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Anti-entropy: it syncs this member's ledger with the cluster, and removes from the map what the ledger rules out.
 * Events only make it run sooner, because a split can lose them. It has a thread of its own, as requests that wait for
 * a silent member can take up all the others.
 */
final class Reconciler implements AutoCloseable {
    private static final long PERIOD_MILLIS = 1000;
    private static final long ROUND_SECONDS = 20;

    private final Ledger ledger;
    private final TeamEntries entries;
    private final Terminal terminal;
    private final Semaphore due = new Semaphore(1);
    private final AtomicBoolean membersChanged = new AtomicBoolean();
    private final Set<Purge> applied = ConcurrentHashMap.newKeySet();
    private volatile boolean isClosed;

    Reconciler(Ledger ledger, TeamEntries entries, Terminal terminal) {
        this.ledger = ledger;
        this.entries = entries;
        this.terminal = terminal;
    }

    void start(HazelcastInstance member) {
        IMap<String, String> records = member.getMap(Members.LEDGER);
        records.addEntryListener((EntryAddedListener<String, String>) event -> due.release(), false);
        records.addEntryListener((EntryUpdatedListener<String, String>) event -> due.release(), false);
        member.getLifecycleService().addLifecycleListener(event -> {
            if (event.getState() == LifecycleState.MERGED || event.getState() == LifecycleState.MERGE_FAILED) {
                noteMembersChanged();
            }
        });
        member.getCluster().addMembershipListener(new MembershipListener() {
            @Override
            public void memberAdded(MembershipEvent event) {
                noteMembersChanged();
            }

            @Override
            public void memberRemoved(MembershipEvent event) {
                noteMembersChanged();
            }
        });
        daemon(this::run).start();
    }

    /** Runs one round. */
    void reconcile() {
        if (membersChanged.getAndSet(false)) {
            // A merge, or a backup that takes over, can bring back entries that were removed before.
            applied.clear();
        }
        ledger.sync();
        List<Purge> pending = entries.purges().all().stream()
                .filter(purge -> !applied.contains(purge))
                .toList();
        entries.queries().removeAll(pending);
        applied.addAll(pending);
    }

    @Override
    public void close() {
        isClosed = true;
        due.release();
    }

    private void noteMembersChanged() {
        membersChanged.set(true);
        due.release();
    }

    private void run() {
        ExecutorService rounds = Executors.newCachedThreadPool(Reconciler::daemon);
        try {
            while (awaitTurn()) {
                awaitRound(rounds.submit(this::reconcile));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            rounds.shutdownNow();
        }
    }

    /** While members split and merge, Hazelcast fails calls in many ways, and leaves some unanswered for good. */
    private void awaitRound(Future<?> round) throws InterruptedException {
        try {
            round.get(ROUND_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException failure) {
            round.cancel(true);
            membersChanged.set(true);
            if (failure.getCause() instanceof DiagnosticException unwritable) {
                terminal.warnOnce("the hub's ledger is not saved: " + unwritable.getMessage());
            }
        }
    }

    private boolean awaitTurn() throws InterruptedException {
        if (due.tryAcquire(PERIOD_MILLIS, TimeUnit.MILLISECONDS)) {
            due.drainPermits();
        }
        return !isClosed;
    }

    private static Thread daemon(Runnable task) {
        var thread = new Thread(task, "hearth-reconciler");
        thread.setDaemon(true);
        return thread;
    }
}
