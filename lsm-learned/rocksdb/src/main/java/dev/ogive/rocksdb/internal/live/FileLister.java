package dev.ogive.rocksdb.internal.live;

import dev.ogive.rocksdb.internal.lookup.FileSet;
import dev.ogive.rocksdb.internal.lookup.ListedFile;
import dev.ogive.rocksdb.internal.sidecar.SidecarDirectory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.rocksdb.LiveFileMetaData;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** Lists RocksDB's files, and gives each family its view of them. */
final class FileLister {
  private final RocksDB db;
  private final TrackedFamilies families;
  private final SequenceLedger ledger;
  private final NativePaths paths;
  private final Map<String, ListedFile> tables = new ConcurrentHashMap<>();

  /** What must be read of a family before its files are listed. */
  private record Pending(TrackedFamily family, long changeStamp, long flushedThrough) {}

  FileLister(RocksDB db, TrackedFamilies families, SequenceLedger ledger, NativePaths paths) {
    this.db = db;
    this.families = families;
    this.ledger = ledger;
    this.paths = paths;
  }

  /** Polls each family, and returns whether the files should be listed again. For one thread. */
  boolean poll() throws RocksDBException {
    ledger.writeOffUnseen();
    boolean outdated = families.releaseClosed();
    for (TrackedFamily family : families.all()) {
      if (!family.isStopped()) {
        family.flushes.poll();
        outdated |= family.flushes.hasChanged();
        FileView view = family.view();
        outdated |=
            view == null
                || (family.flushes.flushedThrough() > view.flushedThrough()
                    && (family.hasRecentWrites()
                        || view.flushedThrough() < ledger.unseenThrough()));
      }
    }
    return outdated;
  }

  /** Publishes new views, and returns the numbers of all live files. For one thread. */
  Set<String> list() throws RocksDBException {
    List<Pending> pending = new ArrayList<>();
    for (TrackedFamily family : families.all()) {
      if (!family.isStopped()) {
        pending.add(new Pending(family, family.changeStamp(), family.flushes.flushedThrough()));
      }
    }
    tables.values().removeIf(ListedFile::isRetired);

    // On RocksDB 9, getColumnFamilyMetaData can lag behind a flush whose memtable is gone already.
    Map<ByteBuffer, List<LiveFileMetaData>> byFamily = new HashMap<>();
    Set<String> live = new HashSet<>();
    for (LiveFileMetaData file : db.getLiveFilesMetaData()) {
      ByteBuffer name = ByteBuffer.wrap(file.columnFamilyName());
      byFamily.computeIfAbsent(name, key -> new ArrayList<>()).add(file);
      live.add(SidecarDirectory.numberOf(file.fileName()));
    }

    Set<ListedFile> inUse = new HashSet<>();
    for (Pending each : pending) {
      TrackedFamily family = each.family();
      List<LiveFileMetaData> listed =
          byFamily.getOrDefault(ByteBuffer.wrap(family.name), List.of());
      // A family that was dropped through another object has files, but none is listed.
      if (!listed.isEmpty() || !family.flushes.hasFiles()) {
        FileSet files = arrange(listed);
        files.tables().forEach(inUse::add);
        family.publish(new FileView(files, each.flushedThrough()), each.changeStamp());
      }
    }
    tables.values().stream().filter(table -> !inUse.contains(table)).forEach(ListedFile::retire);
    return live;
  }

  /** RocksDB lists level 0 from newest to oldest, and the other levels in key order. */
  private FileSet arrange(List<LiveFileMetaData> files) {
    List<List<ListedFile>> runs = new ArrayList<>();
    int level = 0;
    for (LiveFileMetaData file : files) {
      if (file.level() == 0 || file.level() != level) {
        runs.add(new ArrayList<>());
        level = file.level();
      }
      String number = SidecarDirectory.numberOf(file.fileName());
      ListedFile table =
          tables.computeIfAbsent(number, key -> new ListedFile(paths.file(file), file));
      runs.get(runs.size() - 1).add(table);
    }
    return new FileSet(runs);
  }

  List<ListedFile> tables() {
    return tables.values().stream().filter(table -> !table.isRetired()).toList();
  }
}
