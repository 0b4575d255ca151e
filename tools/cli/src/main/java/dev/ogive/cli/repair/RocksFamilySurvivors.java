package dev.ogive.cli.repair;

import dev.ogive.cli.data.Version;
import dev.ogive.cli.terminal.Failures;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.Cursor;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One column family as RocksDB's own iterator shows it. Where that stops at a damaged block, the
 * block's whole key range is given up, so that no older value can return.
 */
final class RocksFamilySurvivors implements Survivors {
  private final Path path;
  private final ReadOnlyDatabase database;
  private final ReadOnlyDatabase.Family family;
  private final Losses losses;
  private Cursor cursor;
  private @Nullable NavigableSet<byte[]> damagedBlockEnds;
  private byte @Nullable [] lastKey;
  private byte[] resumeAt = {};

  RocksFamilySurvivors(
      Path path, ReadOnlyDatabase database, ReadOnlyDatabase.Family family, Losses losses) {
    this.path = path;
    this.database = database;
    this.family = family;
    this.losses = losses;
    cursor = database.scan(family, KeyRange.all());
  }

  @Override
  public List<RangeTombstone> rangeTombstones() {
    return List.of();
  }

  @Override
  public @Nullable Version next() {
    for (boolean inGap = false; ; inGap = true) {
      try {
        Version version = cursor.next() ? Version.of(cursor.key(), 0, cursor.value()) : null;
        byte[] key = version == null ? null : version.key();
        if (inGap) {
          losses.between(path, "in '" + family.name() + "', ", lastKey, key);
        }
        lastKey = key;
        resumeAt = key == null ? resumeAt : key;
        return version;
      } catch (OgiveException e) {
        byte[] end = Failures.isDamage(e) ? damagedBlockEnds().ceiling(resumeAt) : null;
        if (end == null) {
          throw e;
        }
        resumeAt = Bytes.successor(end);
        cursor.close();
        cursor = database.scan(family, KeyRange.from(resumeAt));
      }
    }
  }

  private NavigableSet<byte[]> damagedBlockEnds() {
    if (damagedBlockEnds == null) {
      damagedBlockEnds = new TreeSet<>(Arrays::compareUnsigned);
      for (ReadOnlyDatabase.TableFile file : database.tables()) {
        if (file.family().equals(family.name())) {
          findDamage(file.path(), damagedBlockEnds);
        }
      }
    }
    return damagedBlockEnds;
  }

  private static void findDamage(Path file, Set<byte[]> ends) {
    try (RocksTable table = RocksTable.open(file)) {
      for (DataBlock block : table.dataBlocks()) {
        try {
          table.cursor(block).next();
        } catch (CorruptionException e) {
          ends.add(block.upperKey());
        }
      }
    }
  }
}
