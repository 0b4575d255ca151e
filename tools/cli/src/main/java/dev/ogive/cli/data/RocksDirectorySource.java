package dev.ogive.cli.data;

import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.table.KeyRange;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A RocksDB directory, read by RocksDB itself. */
final class RocksDirectorySource implements EntrySource {
  private final Path path;
  private final ReadOnlyDatabase database;

  RocksDirectorySource(Path path, ReadOnlyDatabase database) {
    this.path = path;
    this.database = database;
  }

  @Override
  public List<String> families() {
    return database.families().stream().map(ReadOnlyDatabase.Family::name).toList();
  }

  @Override
  public byte @Nullable [] get(String family, byte[] key) {
    return database.get(FamilyNames.find(path, database, family), key);
  }

  @Override
  public void scan(String family, KeyRange range, Visitor visitor) {
    EntrySource.visitAll(database.scan(FamilyNames.find(path, database, family), range), visitor);
  }

  @Override
  public void close() {
    database.close();
  }
}
