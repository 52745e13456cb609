package dev.hearth.bundler.files;

import dev.hearth.protocol.bytes.Digest;
import dev.hearth.protocol.diagnostic.DiagnosticException;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives each file a hash of its own content and of every file that it leads to, and puts that in all their names. */
public final class ContentHashes {
    private final FileNames names;
    private final Map<String, Node> byPlaceholder = new HashMap<>();
    private final Map<String, Digest> digests = new HashMap<>();

    private record Node(Digest own, Set<String> mentions) {}

    ContentHashes(FileNames names, Collection<OutputFile> files) {
        this.names = names;
        for (OutputFile file : files) {
            List<String> placeholders = names.placeholdersIn(file.name());
            if (!placeholders.isEmpty()) {
                Node node = nodeOf(file);
                placeholders.forEach(placeholder -> byPlaceholder.put(placeholder, node));
            }
        }
        byPlaceholder.forEach((placeholder, node) -> digests.put(placeholder, withAllReached(node)));
    }

    public String fill(String text) {
        return names.fill(text, digests);
    }

    OutputFile fill(OutputFile file) {
        OutputFile.Content content = file.content() instanceof OutputFile.Text text
                ? new OutputFile.Text(
                        new Code(fill(text.code().text()), text.code().map()))
                : file.content();
        return new OutputFile(
                fill(file.name()),
                content,
                new JsonObject(fill(file.description().encode())));
    }

    private Node nodeOf(OutputFile file) {
        Set<String> mentions = file.content() instanceof OutputFile.Text text
                ? Set.copyOf(names.placeholdersIn(text.code().text()))
                : Set.of();
        try (InputStream in = file.open()) {
            Digest own = Digest.of(in);
            return new Node(file.salt().isEmpty() ? own : Digest.ofParts(own.hex(), file.salt()), mentions);
        } catch (IOException e) {
            String origin =
                    file.content() instanceof OutputFile.Copy copy ? copy.file().toString() : file.name();
            throw new DiagnosticException(origin, "cannot read the file: " + e, "check its permissions.");
        }
    }

    /** The others are summed, which takes no sorting where a thousand chunks all lead to each other. */
    private Digest withAllReached(Node start) {
        long sum = 0;
        Set<String> seen = new HashSet<>(start.mentions());
        for (Deque<String> pending = new ArrayDeque<>(seen); !pending.isEmpty(); ) {
            Node node = byPlaceholder.get(pending.remove());
            if (node != null) {
                sum += HexFormat.fromHexDigitsToLong(node.own().brief());
                node.mentions().stream().filter(seen::add).forEach(pending::add);
            }
        }
        return Digest.ofParts(start.own().hex(), Long.toString(sum));
    }
}
