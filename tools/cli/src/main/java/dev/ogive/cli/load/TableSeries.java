package dev.ogive.cli.load;

import dev.ogive.table.TableOptions;
import dev.ogive.table.TableWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes ascending entries to as many tables as they need, ready for a store to ingest. */
public final class TableSeries implements AutoCloseable {
  private static final long TABLE_BYTES = 64 << 20;
  private static final int ENTRY_OVERHEAD_BYTES = 5;

  private final Path directory;
  private final TableOptions options;
  private final List<byte[]> nonKeys;
  private final List<Path> tables = new ArrayList<>();
  private @Nullable TableWriter writer;
  private long tableBytes;
  private long keys;

  public TableSeries(Path directory, TableOptions options, List<byte[]> nonKeys) {
    this.directory = directory;
    this.options = options;
    this.nonKeys = nonKeys;
  }

  public void add(byte[] key, byte[] value) {
    if (writer == null) {
      Path table = directory.resolve(tables.size() + ".sst");
      writer = TableWriter.create(table, options, nonKeys);
      tables.add(table);
    }
    writer.put(key, value);
    keys++;
    tableBytes += ENTRY_OVERHEAD_BYTES + key.length + value.length;
    if (tableBytes >= TABLE_BYTES) {
      finishTable();
    }
  }

  private void finishTable() {
    if (writer != null) {
      writer.finish();
      close();
    }
  }

  public long keys() {
    return keys;
  }

  /** Returns the tables in key order. */
  public List<Path> finish() {
    finishTable();
    return List.copyOf(tables);
  }

  @Override
  public void close() {
    if (writer != null) {
      writer.close();
    }
    writer = null;
    tableBytes = 0;
  }
}
