package dev.ogive.cli.command;

import dev.ogive.cli.data.Outputs;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.rocksdb.Migration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Copy a store into a new RocksDB directory.",
    footer = {
      "",
      "Takes every column family. The source is not changed.",
      "",
      "Example:",
      "  ogive export shop rocks"
    })
final class ExportCommand extends MigrationCommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "It may be open in a service.")
  Path source;

  @Parameters(index = "1", paramLabel = "ROCKSDB_DIR", description = "A new directory.")
  Path target;

  @Override
  List<Migration.FamilySummary> copy(Terminal terminal, Consumer<Migration.Progress> progress)
      throws IOException {
    PathKind.requireStore(source, "The order is: ogive export STORE ROCKSDB_DIR");
    Outputs.requireFreeTarget(source, target);
    return Migration.exportToRocksDB(source, target, progress);
  }
}
