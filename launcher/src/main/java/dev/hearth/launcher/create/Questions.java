package dev.hearth.launcher.create;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.hearth.protocol.diagnostic.DiagnosticException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Asks for what the command line left out. The answers may be piped in. */
record Questions(BufferedReader in, PrintStream out) {
    static Questions onConsole() {
        return new Questions(new BufferedReader(new InputStreamReader(System.in, UTF_8)), System.out);
    }

    Path folder() {
        return Path.of(ask("Folder", "hearth-app", "name the folder: hearth create my-app"));
    }

    /** Asks until the answer is a template. */
    Template template() throws IOException {
        List<String> names = Template.BUILT_IN;
        out.println(IntStream.range(0, names.size())
                .mapToObj(i -> "  " + (i + 1) + "  " + names.get(i))
                .collect(joining("\n")));
        while (true) {
            String answer = ask("Template, or a folder of your own", names.get(0), "give --template NAME.");
            boolean isNumber = answer.matches("[1-" + names.size() + "]");
            try {
                return Template.named(isNumber ? names.get(Integer.parseInt(answer) - 1) : answer);
            } catch (DiagnosticException unknown) {
                out.println("There is no template or folder of that name.");
            }
        }
    }

    private String ask(String question, String usual, String otherwise) {
        out.print(question + " (" + usual + "): ");
        out.flush();
        try {
            String answer = in.readLine();
            if (answer == null) {
                out.println();
                throw new DiagnosticException("create", "the question got no answer", otherwise);
            }
            return answer.isBlank() ? usual : answer.strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
