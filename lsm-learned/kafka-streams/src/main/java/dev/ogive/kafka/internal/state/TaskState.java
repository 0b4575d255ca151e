package dev.ogive.kafka.internal.state;

import dev.ogive.ReadView;
import dev.ogive.Snapshot;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.WriteBatch;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import dev.ogive.table.TableOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.processor.internals.ChangelogRecordDeserializationHelper;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.internals.OffsetCheckpoint;
import org.jspecify.annotations.Nullable;

/**
 * One state store of one task, from open to close. Its monitor guards it, its key spaces, and
 * whatever must be read together with them.
 *
 * <p>Under at-least-once, writes go straight to the store. Under exactly-once, or with
 * transactional stores, they are staged on the heap, and a commit writes them with the offsets in
 * one batch. The store recovers a prefix of its batches, so data and offsets agree without a sync.
 *
 * <p>Staged writes that cannot wait for a commit are <em>spilled</em>: written in one batch with a
 * dirty mark, after which writes go straight to the store. The next commit removes the mark, and a
 * store that is opened with it is emptied. Outside transactional mode Kafka commits a store only
 * when its task stops, so there a spill is the rule. A removal spills at once in that mode: an
 * expired segment should free its disk, and a tombstone may be compacted out of the changelog
 * before a restore from so old an offset could see it.
 */
public final class TaskState implements WriteSink {
  /** Staged writes spill at this size, so that they and one largest value still fit in a batch. */
  private static final long MAX_STAGED_BYTES =
      Math.min(240L << 20, Runtime.getRuntime().maxMemory() / 4);

  private static final int RESTORE_BATCH_BYTES = 4 << 20;

  private final String name;
  private final StateStoreContext context;
  private final StateSettings settings;
  private final StateFiles files;
  private final InstanceBudget budget;
  private final Store store;
  private final KeySpaces spaces;
  private CommitRecord committed;
  private volatile Position position;

  private boolean spilled;

  /** The last commit, for queries in transactional mode after a spill. */
  private @Nullable Snapshot beforeSpill;

  /** Whether Kafka has asked for an offset or given one since the store was opened. */
  private boolean hasChangelog;

  private boolean expectsLegacyCommit;
  private volatile boolean open = true;

  /**
   * @param layout says how keys and values are encoded; a store is reused only with the same one
   */
  public TaskState(String name, String layout, StateStoreContext context) {
    this.name = name;
    this.context = context;
    settings = StateSettings.of(context.appConfigs());
    Path taskDirectory = context.stateDir().toPath().toAbsolutePath();
    files = new StateFiles(taskDirectory, name);
    budget = InstanceBudget.join(taskDirectory, settings.limits());
    Store opened = null;
    try {
      TableOptions tables = TableOptions.builder().compression(settings.compression()).build();
      opened =
          files.open(
              layout, StoreOptions.builder().resources(budget.resources).table(tables).build());
      committed = CommitRecord.readFrom(opened);
    } catch (IOException | RuntimeException e) {
      budget.leave();
      if (opened != null) {
        opened.close();
      }
      throw failure("open", e);
    }
    store = opened;
    position = committed.position().copy();
    expectsLegacyCommit = files.hasLegacyCheckpoint();
    spaces = new KeySpaces(store, settings.transactional() ? new AtomicLong() : budget.stagedBytes);
  }

  public synchronized KeySpace space(String spaceName) {
    return spaces.named(spaceName);
  }

  public synchronized List<String> spaceNames() {
    return spaces.names();
  }

  public synchronized byte @Nullable [] get(KeySpace space, byte[] key, boolean committedOnly) {
    checkOpen();
    StagedWrites staged = stagedPart(space, committedOnly);
    StagedWrites.Version version = staged == null ? null : staged.get(key);
    if (version != null) {
      return version.value == null ? null : version.value.clone();
    }
    ReadView stored = storedPart(space, committedOnly);
    try {
      return stored == null ? null : stored.get(key);
    } catch (OgiveException e) {
      throw failure("read", e);
    }
  }

  /** Walks the entries as they are now. */
  public synchronized EntryWalk scan(KeySpace space, KeyRange range, boolean committedOnly) {
    checkOpen();
    StagedWrites staged = stagedPart(space, committedOnly);
    ReadView stored = storedPart(space, committedOnly);
    return new MergedEntries(
        stored == null ? null : stored.scan(range),
        staged == null ? null : staged.scan(range),
        range.isReversed());
  }

  /** As in Kafka's stores, the isolation level counts only in transactional mode. */
  private boolean isolates(boolean committedOnly) {
    return committedOnly && settings.transactional();
  }

  private @Nullable StagedWrites stagedPart(KeySpace space, boolean committedOnly) {
    return isolates(committedOnly) ? null : space.staged;
  }

  private @Nullable ReadView storedPart(KeySpace space, boolean committedOnly) {
    return space.family != null && committedOnly && beforeSpill != null
        ? beforeSpill.of(space.family)
        : space.family;
  }

  /** The input offsets that reads reflect. The result changes with later writes. */
  public synchronized Position position(boolean committedOnly) {
    return isolates(committedOnly) ? committed.position() : position;
  }

  @Override
  public synchronized void put(KeySpace space, byte[] key, byte @Nullable [] value) {
    checkOpen();
    checkSize("key", key.length, Store.MAX_KEY_BYTES);
    checkSize("value", value == null ? 0 : value.length, Store.MAX_VALUE_BYTES);
    try {
      if (isStaging() && mustSpillBefore(value)) {
        spill();
      }
      if (isStaging()) {
        spaces.stage(space, key, value);
      } else {
        space.write(key, value);
      }
      if (!settings.transactional()) {
        spaces.dropExpired();
      }
    } catch (OgiveException e) {
      throw failure("write to", e);
    }
    RecordMetadata input = context.recordMetadata().orElse(null);
    if (input != null && input.topic() != null) {
      position.withComponent(input.topic(), input.partition(), input.offset());
    }
  }

  private void checkSize(String what, int bytes, int limit) {
    if (bytes > limit) {
      throw new IllegalArgumentException(
          "A "
              + what
              + " of "
              + bytes
              + " bytes is past the limit of "
              + limit
              + " in store "
              + name);
    }
  }

  private boolean isStaging() {
    return !spilled && (settings.exactlyOnce() || settings.transactional());
  }

  private boolean mustSpillBefore(byte @Nullable [] value) {
    if (spaces.stagedBytes() > MAX_STAGED_BYTES) {
      return true;
    }
    return !settings.transactional()
        && (value == null
            || budget.stagedBytes.get() > settings.uncommittedMaxBytes()
            || spaces.hasExpiredOnDisk());
  }

  private void spill() {
    if (settings.transactional() && beforeSpill == null) {
      beforeSpill = store.snapshot();
    }
    writeStaged(
        new CommitRecord(settings.exactlyOnce(), committed.offsets(), committed.position()));
    spilled = true;
  }

  private void writeStaged(CommitRecord record) {
    WriteBatch batch = spaces.stagedAsBatch();
    if (batch.size() > 0 || !record.equals(committed)) {
      write(batch, record);
    }
    spaces.forgetStaged();
  }

  private void write(WriteBatch batch, CommitRecord record) {
    record.addTo(batch);
    store.write(batch);
    committed = record;
  }

  /**
   * Marks a key space that is never written again. The next write deletes it, or in transactional
   * mode the next commit.
   */
  public synchronized void expire(KeySpace space) {
    spaces.expire(space);
  }

  public synchronized void commit(Map<TopicPartition, Long> offsets) {
    if (!open || (expectsLegacyCommit && files.hasLegacyCheckpoint())) {
      return;
    }
    expectsLegacyCommit = false;
    hasChangelog |= !offsets.isEmpty();
    // Kafka withdraws the offsets of a corrupted task, whose last writes it has aborted.
    boolean dirty = settings.exactlyOnce() && offsets.isEmpty() && hasChangelog;
    try {
      writeStaged(
          new CommitRecord(
              dirty,
              offsets.isEmpty() ? Map.of() : committed.offsetsWith(offsets),
              position.copy()));
      spilled = false;
      if (beforeSpill != null) {
        beforeSpill.close();
        beforeSpill = null;
      }
      spaces.dropExpired();
    } catch (OgiveException e) {
      throw failure("commit", e);
    }
  }

  public synchronized @Nullable Long committedOffset(TopicPartition partition) {
    checkOpen();
    expectsLegacyCommit = false;
    hasChangelog = true;
    Long offset = committed.offsets().get(partition);
    // For a null offset, Kafka would delete the whole task's directory. A global store, which has
    // no partition, must still say null: Kafka would seek to any other answer.
    if (offset == null && files.startedAfresh() && settings.wipesTasks() && partition() >= 0) {
      return OffsetCheckpoint.OFFSET_UNKNOWN;
    }
    return offset;
  }

  /** What a commit would free. Outside transactional mode, an early commit would free nothing. */
  public synchronized long uncommittedBytes() {
    if (!settings.transactional()) {
      return 0;
    }
    return spilled ? MAX_STAGED_BYTES : spaces.stagedBytes();
  }

  /** Writes records of the changelog, which are committed by nature, with their last offset. */
  public synchronized void restore(
      Collection<ConsumerRecord<byte[], byte[]>> records,
      BiConsumer<ConsumerRecord<byte[], byte[]>, WriteSink> decoder) {
    checkOpen();
    // What a task wrote after its last commit must not hide the changelog from its standby.
    spaces.forgetStaged();
    Position restored = committed.position().copy();
    WriteBatch batch = store.newBatch();
    WriteSink writes = (space, key, value) -> space.addTo(batch, key, value);
    ConsumerRecord<byte[], byte[]> last = null;
    try {
      for (ConsumerRecord<byte[], byte[]> record : records) {
        if (batch.sizeBytes() > RESTORE_BATCH_BYTES) {
          store.write(batch);
          batch.clear();
        }
        ChangelogRecordDeserializationHelper.applyChecksAndUpdatePosition(
            record, settings.positionInChangelog(), restored);
        decoder.accept(record, writes);
        last = record;
      }
      if (last != null) {
        var offset = Map.of(new TopicPartition(last.topic(), last.partition()), last.offset());
        write(batch, new CommitRecord(committed.dirty(), committed.offsetsWith(offset), restored));
        position.merge(restored);
      }
      spaces.dropExpired();
    } catch (OgiveException e) {
      throw failure("restore", e);
    }
  }

  public int partition() {
    return context.taskId().partition();
  }

  public boolean isOpen() {
    return open;
  }

  public void checkOpen() {
    if (!open) {
      throw new InvalidStateStoreException("Store " + name + " is closed");
    }
  }

  /**
   * Processors may write as they close, after the last commit. Such writes can be kept only where
   * Kafka deletes the store if the close turns out to be a dirty one.
   */
  private boolean holdsOnlyCopyOfLateWrites() {
    return settings.wipesTasks()
        && !hasChangelog
        && committed.offsets().isEmpty()
        && (spilled || spaces.stagedBytes() > 0);
  }

  /**
   * Ends open scans and forgets uncommitted writes, except those that a processor made as it
   * closed.
   */
  public synchronized void close() {
    if (!open) {
      return;
    }
    try (store) {
      try {
        if (holdsOnlyCopyOfLateWrites()) {
          commit(Map.of());
        }
      } finally {
        open = false;
        spaces.forgetStaged();
        budget.leave();
      }
    } catch (OgiveException e) {
      throw failure("close", e);
    }
  }

  public ProcessorStateException failure(String action, Exception cause) {
    return new ProcessorStateException(
        "Cannot "
            + action
            + " store "
            + name
            + " in "
            + files.directory()
            + ": "
            + cause.getMessage(),
        cause);
  }
}
