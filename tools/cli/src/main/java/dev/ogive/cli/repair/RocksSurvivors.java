package dev.ogive.cli.repair;

import dev.ogive.cli.data.TableFile;
import dev.ogive.cli.data.Version;
import dev.ogive.internal.salvage.Losses;
import dev.ogive.internal.salvage.Survivor;
import dev.ogive.internal.salvage.Survivors;
import dev.ogive.rocksdb.internal.table.DataBlock;
import dev.ogive.rocksdb.internal.table.RocksTable;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.entry.RangeTombstone;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The intact blocks of a RocksDB table. It needs the table's footer and index. */
final class RocksSurvivors implements Survivors {
  private final RocksTable table;
  private final Losses losses;
  private final Iterator<DataBlock> blocks;
  private Iterator<Version> versions = Collections.emptyIterator();
  private byte @Nullable [] lastKey;
  private boolean inGap;

  RocksSurvivors(RocksTable table, Losses losses) {
    if (!table.properties().isBytewise()) {
      throw new UnsupportedFormatException(
          table.path(), "the comparator " + table.properties().comparator());
    }
    this.table = table;
    this.losses = losses;
    blocks = table.dataBlocks().iterator();
  }

  @Override
  public List<RangeTombstone> rangeTombstones() {
    try {
      return table.rangeTombstones();
    } catch (CorruptionException e) {
      losses.warn(
          table.path().getFileName()
              + ": its range deletions are lost, so keys that they deleted may return");
      return List.of();
    }
  }

  @Override
  public @Nullable Survivor next() {
    while (!versions.hasNext() && blocks.hasNext()) {
      try {
        versions = TableFile.RocksFile.versionsOf(table, blocks.next()).iterator();
      } catch (CorruptionException e) {
        inGap = true;
      }
    }
    Version version = versions.hasNext() ? versions.next() : null;
    if (inGap) {
      losses.between(table.path(), lastKey, version == null ? null : version.key());
      inGap = false;
    }
    lastKey = version == null ? null : version.key();
    return version == null ? null : survivorOf(version);
  }

  private static Survivor survivorOf(Version version) {
    boolean deletion = version.kind().isDeletion();
    String problem =
        deletion || version.isValue()
            ? null
            : "which only RocksDB can resolve (" + version.kindName() + ")";
    return new Survivor(
        version.key(), version.sequence(), deletion ? null : version.value(), problem);
  }
}
