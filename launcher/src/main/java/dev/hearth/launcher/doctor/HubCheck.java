package dev.hearth.launcher.doctor;

import dev.hearth.cache.CacheOptions.Team;
import dev.hearth.cache.team.HubConnection;
import dev.hearth.cache.team.HubException;
import dev.hearth.protocol.cache.HubMessages.Role;
import io.vertx.core.json.JsonObject;
import org.jspecify.annotations.Nullable;

/**
 * Whether the team's hub answers to this machine's token.
 *
 * @param url empty if no hub is named
 * @param role null unless it answered
 */
record HubCheck(String url, @Nullable Role role, String finding) {
    private static final int PATIENCE_MILLIS = 5000;

    static HubCheck of(@Nullable Team team) {
        if (team == null) {
            return new HubCheck("", null, "none is named, so compiled work stays on this machine");
        }
        var hub = new HubConnection(team, System.getenv());
        try {
            long entries = hub.call("GET", "/cache", null, PATIENCE_MILLIS).getLong("entries", 0L);
            Role role = hub.role();
            if (role == null) {
                return new HubCheck(hub.name(), null, "answers, but is no hub. Fix: give the URL of \"hearth hub\".");
            }
            String use = role.allows(Role.WRITE) ? "fetches and stores" : "fetches, and stores nothing";
            return new HubCheck(
                    hub.name(),
                    role,
                    "answers, with " + entries + " entries. The token's role is " + role.label() + ": it " + use);
        } catch (HubException failure) {
            String problem = String.valueOf(failure.getMessage()).replaceFirst("\\.$", "");
            return new HubCheck(hub.name(), null, problem + ". Fix: " + failure.fix());
        }
    }

    boolean hasFailed() {
        return !url.isEmpty() && role == null;
    }

    JsonObject json() {
        return JsonObject.of("url", url, "role", role == null ? null : role.label(), "finding", finding);
    }
}
