package dev.hearth.gateway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hearth.protocol.settings.ServerSettings;
import io.vertx.core.MultiMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ResponseRewriterTest {
    @Test
    void cookiesAndRedirectsOfTheBackEndFitTheBrowsersAddress() {
        var rewrites = new ServerSettings.ProxyRewrites(Map.of("*", ""), Map.of("/v1", "/api"), "*", "https", false);
        var rewriter =
                new ResponseRewriter(rewrites, ProxyTarget.parse("http://order_service:8080/v1/"), "localhost:5173");
        MultiMap own = MultiMap.caseInsensitiveMultiMap()
                .add("Set-Cookie", "a=1; Domain=shop.test; Path=/v1")
                .add("Set-Cookie", "b=2; path=/other")
                .add("Location", "http://order_service:8080/done?id=1");
        MultiMap foreign = MultiMap.caseInsensitiveMultiMap().add("Location", "http://login.test/");

        List.of(own, foreign).forEach(rewriter::rewrite);

        assertThat(own.getAll("set-cookie")).containsExactly("a=1; Path=/api", "b=2; path=/other");
        assertThat(own.get("location")).isEqualTo("https://localhost:5173/done?id=1");
        assertThat(foreign.get("location")).isEqualTo("http://login.test/");
    }
}
