package dev.ogive.cli.data;

import dev.ogive.cli.terminal.Terminal;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Entries to read, wherever they lie. Reading takes no lock and changes nothing. */
public interface EntrySource extends AutoCloseable {
  /** Takes entries one by one. A value is read only if it is asked for. */
  interface Visitor {
    /** Returns false to stop. */
    boolean visit(byte[] key, Supplier<byte[]> value);
  }

  static EntrySource open(Path path, RocksOpener rocksDb, Terminal terminal) throws IOException {
    return switch (PathKind.of(path)) {
      case STORE -> new StoreSource(path);
      case ROCKSDB_DIRECTORY -> new RocksDirectorySource(path, rocksDb.read(path));
      case TABLE, ROCKSDB_TABLE -> new FileSource(path, TableFile.open(path), terminal);
    };
  }

  List<String> families();

  byte @Nullable [] get(String family, byte[] key);

  void scan(String family, KeyRange range, Visitor visitor);

  @Override
  void close();

  static void visitAll(Cursor cursor, Visitor visitor) {
    try (cursor) {
      boolean wanted = true;
      while (wanted && cursor.next()) {
        wanted = visitor.visit(cursor.key(), cursor::value);
      }
    }
  }
}
