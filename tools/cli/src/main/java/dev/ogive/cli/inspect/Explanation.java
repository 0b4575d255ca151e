package dev.ogive.cli.inspect;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.cli.data.FamilyNames;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.data.RocksOpener;
import dev.ogive.cli.data.Tables;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import dev.ogive.internal.inspect.TracedGet;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.file.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints the steps of one look-up. In Ogive's files that is a real get, traced as it runs. */
public final class Explanation {
  private final Steps steps;
  private final byte[] key;

  public Explanation(Terminal terminal, byte[] key) {
    steps = new Steps(terminal);
    this.key = key;
  }

  /** Returns the key's value, or null if it is absent. */
  public byte @Nullable [] explain(Path path, String family, RocksOpener rocksDb)
      throws IOException {
    PathKind kind = PathKind.of(path);
    steps.terminal().println("Key " + Escapes.show(key));
    return switch (kind) {
      case TABLE -> inTable(path);
      case STORE -> inStore(path, family);
      case ROCKSDB_TABLE -> new RocksExplanation(steps, key).inTable(path);
      case ROCKSDB_DIRECTORY -> new RocksExplanation(steps, key).inDirectory(path, family, rocksDb);
    };
  }

  private byte @Nullable [] inTable(Path path) {
    try (Table table = Tables.open(path, 0)) {
      PrintedTrace trace = new PrintedTrace(steps, key, Map.of());
      trace.askedTable(path);
      Lookup lookup = Lookup.of(key).tracedBy(trace);
      table.getAlone(lookup);
      trace.endSource();
      return lookup.value();
    }
  }

  private byte @Nullable [] inStore(Path path, String name) {
    try (Store store = Store.open(path, StoreOptions.builder().readOnly(true).build())) {
      ColumnFamily family = store.family(FamilyNames.require(path, store.familyNames(), name));
      Map<Path, Integer> levels = new HashMap<>();
      family.stats().tables().forEach(table -> levels.put(table.file(), table.level()));
      PrintedTrace trace = new PrintedTrace(steps, key, levels);
      byte[] value = TracedGet.run(family, key, trace);
      trace.endSource();
      int unasked = levels.size() - trace.tablesAsked();
      if (unasked > 0) {
        steps.heading("Not asked: " + Units.count(unasked, "table"));
      }
      return value;
    }
  }
}
