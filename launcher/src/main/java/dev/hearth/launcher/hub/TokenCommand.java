package dev.hearth.launcher.hub;

import dev.hearth.launcher.TeamOptions;
import dev.hearth.launcher.cache.Output;
import dev.hearth.launcher.cache.Remote;
import dev.hearth.protocol.cache.HubMessages;
import io.vertx.core.json.JsonObject;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hearth token}. */
@Command(
        name = "token",
        description = "Create, list and revoke a hub's tokens. HEARTH_TEAM_TOKEN must be an admin's.",
        subcommands = {TokenCommand.Create.class, TokenCommand.ListAll.class, TokenCommand.Revoke.class})
public final class TokenCommand {
    /** What the three have in common. */
    abstract static class OnHub implements Runnable {
        @Mixin
        TeamOptions team = new TeamOptions();

        @Mixin
        Output output = new Output();

        Remote hub() {
            return new Remote(team.requireTeam());
        }
    }

    @Command(name = "create", description = "Create a token, and print its secret. It is shown only this once.")
    static final class Create extends OnHub {
        @Parameters(paramLabel = "NAME", description = "Whose it is. Entries name it as their writer.")
        String name = "";

        @Option(names = "--role", paramLabel = "ROLE", description = "read (the default), write or admin.")
        HubMessages.Role role = HubMessages.Role.READ;

        @Override
        public void run() {
            JsonObject created = hub().call("POST", "/tokens", JsonObject.of("name", name, "role", role.label()));
            output.print(created, () -> created.getString("token"));
        }
    }

    @Command(name = "list", description = "List the tokens.")
    static final class ListAll extends OnHub {
        @Override
        public void run() {
            JsonObject all = hub().call("GET", "/tokens", null);
            output.print(all, () -> Output.table(all.getJsonArray("tokens"), "name", "role", "createdAt"));
        }
    }

    @Command(name = "revoke", description = "Revoke a token, with effect at once.")
    static final class Revoke extends OnHub {
        @Parameters(paramLabel = "NAME", description = "As it was created.")
        String name = "";

        @Override
        public void run() {
            hub().call("DELETE", "/tokens/" + Remote.encode(name), null);
            output.print(
                    JsonObject.of("revoked", name),
                    () -> "Revoked. What it wrote stays, until: hearth cache clear --hub --writer \"" + name + "\"");
        }
    }
}
