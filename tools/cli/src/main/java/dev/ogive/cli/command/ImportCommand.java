package dev.ogive.cli.command;

import dev.ogive.StoreOptions;
import dev.ogive.cli.data.Outputs;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.rocksdb.Migration;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Copy a RocksDB directory into a new store.",
    footer = {
      "",
      "Takes every column family and the unflushed log. The source is not changed.",
      "",
      "Example:",
      "  ogive import rocks shop --compression lz4"
    })
final class ImportCommand extends MigrationCommand {
  @Parameters(index = "0", paramLabel = "ROCKSDB_DIR", description = "It may be open in a service.")
  Path source;

  @Parameters(index = "1", paramLabel = "STORE", description = "A new directory.")
  Path target;

  @Mixin TableFlags tables;
  @Mixin WalDirFlag walDir;

  @Override
  List<Migration.FamilySummary> copy(Terminal terminal, Consumer<Migration.Progress> progress)
      throws IOException {
    PathKind.of(source);
    Outputs.requireFreeTarget(source, target);
    StoreOptions options =
        StoreOptions.builder().table(tables.applyTo(TableOptions.defaults())).build();
    Path logs = walDir.openerFor(source, terminal).locate(source).walDir();
    return Migration.importFromRocksDB(source, logs, target, options, progress);
  }
}
