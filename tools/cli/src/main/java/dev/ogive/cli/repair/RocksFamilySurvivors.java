package dev.ogive.cli.repair;

import dev.ogive.cli.terminal.Failures;
import dev.ogive.internal.salvage.Losses;
import dev.ogive.internal.salvage.Survivor;
import dev.ogive.internal.salvage.Survivors;
import dev.ogive.rocksdb.internal.directory.ReadOnlyDatabase;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.EntryKind;
import dev.ogive.rocksdb.internal.table.RocksCursor;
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
 * block's whole key range is given up, so that no older value can return. Where it stops at a
 * damaged blob, that key is given up.
 */
final class RocksFamilySurvivors implements Survivors {
  private final Path path;
  private final ReadOnlyDatabase database;
  private final ReadOnlyDatabase.Family family;
  private final Losses losses;
  private Cursor cursor;
  private @Nullable NavigableSet<byte[]> damageEnds;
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
  public @Nullable Survivor next() {
    for (boolean inGap = false; ; inGap = true) {
      try {
        Survivor version = cursor.next() ? new Survivor(cursor.key(), 0, cursor.value()) : null;
        byte[] key = version == null ? null : version.key();
        if (inGap) {
          losses.between(path, "in '" + family.name() + "', ", lastKey, key);
        }
        lastKey = key;
        resumeAt = key == null ? resumeAt : key;
        return version;
      } catch (OgiveException e) {
        byte[] end = Failures.isDamage(e) ? damageEnds().ceiling(resumeAt) : null;
        if (end == null) {
          throw e;
        }
        resumeAt = Bytes.successor(end);
        cursor.close();
        cursor = database.scan(family, KeyRange.from(resumeAt));
      }
    }
  }

  /** The last key of each damaged block, and each key whose blob cannot be read. */
  private NavigableSet<byte[]> damageEnds() {
    if (damageEnds == null) {
      damageEnds = new TreeSet<>(Arrays::compareUnsigned);
      for (ReadOnlyDatabase.ListedTable file : database.tables()) {
        if (file.family().equals(family.name())) {
          findDamage(file.path(), damageEnds);
        }
      }
    }
    return damageEnds;
  }

  private void findDamage(Path file, Set<byte[]> ends) {
    try (RocksTable table = RocksTable.open(file)) {
      for (DataBlock block : table.dataBlocks()) {
        try {
          for (RocksCursor entry = table.cursor(block); entry.next(); ) {
            if (entry.kind() == EntryKind.BLOB_REFERENCE && !isReadable(entry.key())) {
              ends.add(entry.key());
            }
          }
        } catch (CorruptionException e) {
          ends.add(block.upperKey());
        }
      }
    }
  }

  private boolean isReadable(byte[] key) {
    try {
      database.get(family, key);
      return true;
    } catch (OgiveException e) {
      if (Failures.isDamage(e)) {
        return false;
      }
      throw e;
    }
  }
}
