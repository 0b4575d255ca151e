package dev.ogive.benchmarks.paper;

import static dev.ogive.benchmarks.MarkdownTable.number;

import dev.ogive.benchmarks.MarkdownTable;
import dev.ogive.benchmarks.Scratch;
import dev.ogive.table.IndexKind;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableReader;
import dev.ogive.table.TableWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The size of a table's index under each model family, with 100-byte values. */
final class TableExperiment {
  static final int MAX_KEYS = 300_000;

  private TableExperiment() {}

  static MarkdownTable run(List<byte[]> keys) throws IOException {
    MarkdownTable table = new MarkdownTable(List.of("table index", "bytes a key"));
    byte[] value = new byte[100];
    try (Scratch scratch = new Scratch()) {
      for (IndexKind kind : IndexKind.values()) {
        Path file = scratch.path().resolve(kind.name());
        try (TableWriter writer =
            TableWriter.create(file, TableOptions.builder().index(kind).build())) {
          keys.forEach(key -> writer.put(key, value));
          writer.finish();
        }
        try (TableReader reader = TableReader.open(file)) {
          table.addRow(List.of(kind.name(), number((double) reader.indexBytes() / keys.size(), 3)));
        }
        Files.delete(file);
      }
    }
    return table;
  }
}
