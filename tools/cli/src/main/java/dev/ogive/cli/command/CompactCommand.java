package dev.ogive.cli.command;

import dev.ogive.ColumnFamily;
import dev.ogive.StoreOptions;
import dev.ogive.cli.data.Editor;
import dev.ogive.cli.data.FamilyNames;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.internal.inspect.InspectedStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Rewrite and retrain every table.",
    footer = {
      "",
      "Tables keep their settings, unless a flag says otherwise.",
      "",
      "Examples:",
      "  ogive compact shop",
      "  ogive compact shop --compression zstd --non-keys misses.txt"
    })
final class CompactCommand extends Subcommand {
  @Parameters(paramLabel = "PATH", description = "An Ogive store or a RocksDB directory.")
  Path path;

  @Option(
      names = {"--column_family", "--column-family"},
      paramLabel = "NAME",
      description = "Only this column family.")
  @Nullable String family;

  @Mixin TableFlags tables;
  @Mixin NonKeysFlag nonKeys;
  @Mixin KeyTypeFlags types;
  @Mixin WalDirFlag walDir;

  @Override
  int run(Terminal terminal) throws IOException {
    if (tables.anyGiven() || nonKeys.file != null) {
      PathKind.requireStore(path, "Its own options say how its tables are written");
    }
    List<byte[]> absent = nonKeys.read(terminal, types.givenKeyType(), null);
    StoreOptions present = InspectedStore.presentOptions(path).build();
    try (Editor editor = Editor.open(path, false, walDir.openerFor(path, terminal));
        Progress progress = terminal.progress("Compacting", -1)) {
      int finished = 0;
      for (String name : family == null ? editor.families() : List.of(family)) {
        if (editor instanceof Editor.StoreEditor own) {
          FamilyNames.require(path, own.families(), name);
          ColumnFamily retrained = own.store().family(name, tables.applyTo(present.table(name)));
          // A store learns from the misses that it sees.
          absent.forEach(retrained::get);
        }
        editor.compact(name);
        progress.stepTo(++finished);
      }
    }
    return done(terminal);
  }
}
