package dev.ogive.rocksdb.internal.live;

import static org.rocksdb.AbstractEventListener.EnabledEventCallback.ON_COLUMN_FAMILY_HANDLE_DELETION_STARTED;
import static org.rocksdb.AbstractEventListener.EnabledEventCallback.ON_COMPACTION_COMPLETED;
import static org.rocksdb.AbstractEventListener.EnabledEventCallback.ON_EXTERNAL_FILE_INGESTED;
import static org.rocksdb.AbstractEventListener.EnabledEventCallback.ON_FLUSH_COMPLETED;
import static org.rocksdb.AbstractEventListener.EnabledEventCallback.ON_TABLE_FILE_DELETED;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.AbstractEventListener;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.CompactionJobInfo;
import org.rocksdb.ExternalFileIngestionInfo;
import org.rocksdb.FlushJobInfo;
import org.rocksdb.RocksDB;
import org.rocksdb.TableFileDeletionInfo;

/** Passes RocksDB's events to the plugin. Those from before the plugin exists are not needed. */
final class Events extends AbstractEventListener {
  private volatile @Nullable Plugin plugin;

  Events() {
    super(safeEvents());
  }

  /**
   * On RocksDB's own threads, RocksJava looks its classes up in the system class loader, and
   * crashes the JVM if they are not there, as in a Spring Boot jar. Polling then stands in for
   * those events.
   */
  private static EnabledEventCallback[] safeEvents() {
    List<EnabledEventCallback> events =
        new ArrayList<>(
            List.of(ON_COLUMN_FAMILY_HANDLE_DELETION_STARTED, ON_EXTERNAL_FILE_INGESTED));
    if (systemLoaderHasRocksJava()) {
      events.addAll(List.of(ON_FLUSH_COMPLETED, ON_COMPACTION_COMPLETED, ON_TABLE_FILE_DELETED));
    }
    return events.toArray(new EnabledEventCallback[0]);
  }

  private static boolean systemLoaderHasRocksJava() {
    try {
      ClassLoader system = ClassLoader.getSystemClassLoader();
      return Class.forName(RocksDB.class.getName(), false, system) == RocksDB.class;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** Returns the user's listeners behind this one, so that a slow one cannot hold it up. */
  List<AbstractEventListener> before(List<AbstractEventListener> others) {
    if (!others.stream().allMatch(AbstractEventListener::isOwningHandle)) {
      throw new IllegalArgumentException("The options hold an event listener that is closed");
    }
    List<AbstractEventListener> all = new ArrayList<>(others);
    all.add(0, this);
    return all;
  }

  void deliverTo(Plugin receiver) {
    plugin = receiver;
  }

  private void deliver(Consumer<Plugin> event) {
    Plugin receiver = plugin;
    if (receiver != null) {
      event.accept(receiver);
      receiver.indexer.wake();
    }
  }

  @Override
  public void onFlushCompleted(RocksDB db, FlushJobInfo flush) {
    deliver(
        receiver -> {
          Family family = receiver.families.withId((int) flush.getColumnFamilyId());
          if (family != null) {
            family.flushes.flushed(flush.getLargestSeqno());
          }
        });
  }

  /** This comes before the inputs are deleted. A file that only changed level is an output too. */
  @Override
  public void onCompactionCompleted(RocksDB db, CompactionJobInfo compaction) {
    Set<String> replaced = new HashSet<>(compaction.inputFiles());
    compaction.outputFiles().forEach(replaced::remove);
    deliver(receiver -> replaced.forEach(receiver.catalog::retire));
  }

  @Override
  public void onTableFileDeleted(TableFileDeletionInfo deletion) {
    deliver(receiver -> receiver.catalog.retire(deletion.getFilePath()));
  }

  @Override
  public void onExternalFileIngested(RocksDB db, ExternalFileIngestionInfo ingestion) {
    deliver(receiver -> receiver.writes().fileIngested(ingestion.getGlobalSeqno()));
  }

  @Override
  public void onColumnFamilyHandleDeletionStarted(ColumnFamilyHandle handle) {
    deliver(receiver -> receiver.families.handleClosing(handle.getNativeHandle()));
  }
}
