package dev.ogive.cli.data;

import dev.ogive.cli.terminal.BadInputException;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksCursor;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.KeyRange;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.file.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The point entries of a single table of either engine, with all their versions. */
public interface TableFile extends AutoCloseable {
  static TableFile open(Path path) throws IOException {
    return switch (PathKind.of(path)) {
      case TABLE -> new OgiveFile(Tables.open(path, 0));
      case ROCKSDB_TABLE -> new RocksFile(RocksTable.open(path));
      default -> throw new BadInputException(path + " is a directory; name one of its tables");
    };
  }

  /** Stops when the visitor returns false. A key's newest version comes first; reversed, last. */
  void scan(KeyRange range, Predicate<Version> visitor);

  int rangeTombstones();

  @Override
  void close();

  /** Negative below the range, positive at or above its end, and 0 inside. */
  private static int locate(byte[] key, byte[] lower, byte @Nullable [] upper) {
    if (Arrays.compareUnsigned(key, lower) < 0) {
      return -1;
    }
    return upper != null && Arrays.compareUnsigned(key, upper) >= 0 ? 1 : 0;
  }

  /** An Ogive table. */
  record OgiveFile(Table table) implements TableFile {
    @Override
    public void scan(KeyRange range, Predicate<Version> visitor) {
      EntryCursor cursor = table.cursor(false);
      byte[] lower = range.lowerBound();
      byte[] upper = range.upperBound();
      boolean more =
          !range.isReversed()
              ? cursor.seek(lower)
              : upper == null ? cursor.seekToLast() : cursor.seekBefore(upper);
      while (more && locate(Tables.key(cursor), lower, upper) == 0) {
        byte[] value = cursor.isTombstone() ? null : cursor.value();
        more =
            visitor.test(Version.of(Tables.key(cursor), cursor.sequence(), value))
                && (range.isReversed() ? cursor.previous() : cursor.next());
      }
    }

    @Override
    public int rangeTombstones() {
      return table.rangeTombstones().size();
    }

    @Override
    public void close() {
      table.close();
    }
  }

  /** A RocksDB table. With another comparator than bytewise, it can only be read whole. */
  record RocksFile(RocksTable table) implements TableFile {
    @Override
    public void scan(KeyRange range, Predicate<Version> visitor) {
      byte[] lower = range.lowerBound();
      byte[] upper = range.upperBound();
      if ((lower.length > 0 || upper != null) && !table.properties().isBytewise()) {
        throw new UnsupportedFormatException(
            table.path(), "the comparator " + table.properties().comparator());
      }
      List<DataBlock> blocks = new ArrayList<>();
      for (DataBlock block : table.dataBlocks()) {
        int place = locate(block.upperKey(), lower, upper);
        if (place >= 0) {
          blocks.add(block);
        }
        if (place > 0) {
          break;
        }
      }
      if (range.isReversed()) {
        Collections.reverse(blocks);
      }
      for (DataBlock block : blocks) {
        List<Version> versions = versionsOf(table, block);
        if (range.isReversed()) {
          Collections.reverse(versions);
        }
        for (Version version : versions) {
          if (locate(version.key(), lower, upper) == 0 && !visitor.test(version)) {
            return;
          }
        }
      }
    }

    public static List<Version> versionsOf(RocksTable table, DataBlock block) {
      List<Version> versions = new ArrayList<>();
      for (RocksCursor cursor = table.cursor(block); cursor.next(); ) {
        versions.add(Version.of(cursor));
      }
      return versions;
    }

    @Override
    public int rangeTombstones() {
      return table.rangeTombstones().size();
    }

    @Override
    public void close() {
      table.close();
    }
  }
}
