package dev.hearth.cache.team;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxyChoiceTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            https://hub.test; ; 1
            http://hub.test; ; 2
            https://hub.test; *; 0
            https://hub.corp.test:8443; 'other.test, .corp.test'; 0
            https://hub.corp.test:8443; corp.test:8443; 0
            https://hub.corp.test:8443; corp.test:443; 1
            https://notcorp.test; corp.test; 1
            http://127.0.0.1:5180; ; 0
            """)
    void followsTheUsualVariables(URI url, String exempt, int proxyPort) {
        var environment = Map.of(
                "HTTPS_PROXY",
                "http://127.0.0.1:1",
                "all_proxy",
                "127.0.0.1:2",
                "no_proxy",
                Objects.toString(exempt, ""));
        var address =
                (InetSocketAddress) ProxyChoice.of(url, environment).proxy().address();
        assertThat(address == null ? 0 : address.getPort()).isEqualTo(proxyPort);
    }
}
