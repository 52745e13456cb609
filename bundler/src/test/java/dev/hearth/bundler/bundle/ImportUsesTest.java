package dev.hearth.bundler.bundle;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportUsesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            const { a, b: c } = await LOAD;       | a b
            x = (await LOAD).a;                   | a
            LOAD.then(({ a }) => a());            | a
            LOAD.then((m) => m.a);                | a
            const { a, ...rest } = await LOAD;    | any
            const { a } = await LOAD.then(pick);  | any
            wrap(await LOAD).a;                   | any
            LOAD.then((m) => m.a ?? m.b);         | any
            lazy(() => LOAD);                     | any
            """)
    void aLazyImportTakesOnlyTheNamesThatItsCodeShows(String code, String expected) {
        int start = code.indexOf("LOAD");

        assertThat(ImportUses.namesTaken(code, start, start + "LOAD".length())
                        .map(names -> String.join(" ", names))
                        .orElse("any"))
                .isEqualTo(expected);
    }
}
