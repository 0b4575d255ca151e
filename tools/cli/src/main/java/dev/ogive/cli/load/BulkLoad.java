package dev.ogive.cli.load;

import static java.util.Objects.requireNonNull;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.cli.data.PathKind;
import dev.ogive.cli.data.WorkDirectory;
import dev.ogive.cli.sort.ExternalSort;
import dev.ogive.cli.sort.SortedEntries;
import dev.ogive.cli.terminal.Progress;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.internal.inspect.InspectedStore;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Sorts a file into tables beside a store, and adds them in one step: all of them or none. */
public final class BulkLoad {
  private static final int NON_KEYS_FOR_STORE = 100_000;

  private final Terminal terminal;
  private final Path directory;
  private final String family;
  private final TableOptions options;
  private final List<byte[]> nonKeys;

  /** What a load did. Rows beyond the keys were repeats. */
  public record Result(InputFormat format, long rows, long keys, int tables) {}

  public BulkLoad(
      Terminal terminal,
      Path directory,
      String family,
      TableOptions options,
      List<byte[]> nonKeys) {
    this.terminal = terminal;
    this.directory = directory;
    this.family = family;
    this.options = options;
    this.nonKeys = nonKeys;
  }

  public Result load(InputFile input) throws IOException {
    List<Path> created = new ArrayList<>();
    for (Path missing = directory.toAbsolutePath();
        missing != null && !Files.exists(missing);
        missing = missing.getParent()) {
      created.add(missing);
    }
    boolean exists = !PathKind.isVacant(directory);
    Files.createDirectories(directory);
    // A store that is in use refuses at once. A new one is made only when the input proved good.
    try (Store existing = exists ? open() : null;
        WorkDirectory work = WorkDirectory.in(directory, null);
        TableSeries tables = new TableSeries(work.path(), options, nonKeys)) {
      InputFile.Summary read = sortInto(tables, input, work.path());
      List<Path> files = tables.finish();
      try (Store fresh = exists ? null : open();
          Progress progress = terminal.progress("Checking and adding tables", -1)) {
        ColumnFamily target = requireNonNull(exists ? existing : fresh).family(family);
        target.ingestByMoving(files);
        // A store keeps a sample of its misses, so later compactions train on these too.
        nonKeys.stream().limit(NON_KEYS_FOR_STORE).forEach(target::get);
        progress.stepTo(files.size());
      }
      created.clear();
      return new Result(read.format(), read.rows(), tables.keys(), files.size());
    } finally {
      for (Path path : created) {
        if (!path.toFile().delete()) {
          break;
        }
      }
    }
  }

  private Store open() {
    return Store.open(
        directory, InspectedStore.presentOptions(directory).table(family, options).build());
  }

  private InputFile.Summary sortInto(TableSeries tables, InputFile input, Path work) {
    try (ExternalSort sort = new ExternalSort(work)) {
      InputFile.Summary read = input.read(sort::add);
      try (Progress progress = terminal.progress("Writing", read.rows())) {
        for (SortedEntries entries = sort.finish(); entries.next(); ) {
          tables.add(entries.key(), entries.value());
          progress.stepTo(tables.keys());
        }
      }
      return read;
    }
  }
}
