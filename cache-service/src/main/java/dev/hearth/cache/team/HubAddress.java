package dev.hearth.cache.team;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Where a hub is, and the token to show it. */
public interface HubAddress {
    URI url();

    @Nullable
    String token();
}
