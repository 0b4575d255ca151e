package dev.ogive.kafka.internal.state;

import static java.util.Objects.requireNonNull;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.ogive.table.KeyRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The uncommitted writes of one key space. One thread at a time calls its methods; the scans it has
 * handed out may run meanwhile, and see no later write.
 *
 * <p>A write touches only a hash map. Keys are put in order when a scan asks.
 */
final class StagedWrites {
  /**
   * The heap that a key takes beyond its bytes: its slot, the map's node and entry, its place in
   * the order, and its array's header.
   */
  private static final int SLOT_BYTES = 128;

  /** The heap that a value takes beyond its bytes: its version and its array's header. */
  private static final int VERSION_BYTES = 48;

  // Arrays.hashCode is not used, because it gives the same few codes to keys that are counters.
  private static final Hasher64 HASHER = Hashing.komihash5_0();

  private final Map<Slot, Slot> slots = new HashMap<>();
  private final List<Slot> inArrivalOrder = new ArrayList<>();
  private final NavigableMap<byte[], Slot> sorted =
      new ConcurrentSkipListMap<>(Arrays::compareUnsigned);
  private int sortedCount;

  /** How many scans were opened. A scan sees the versions written in its epoch or before. */
  private long epoch;

  /** A value of a key; null stands for a deletion. */
  static final class Version {
    final byte @Nullable [] value;
    private final long epoch;
    private final @Nullable Version older;

    private Version(byte @Nullable [] value, long epoch, @Nullable Version older) {
      this.value = value;
      this.epoch = epoch;
      this.older = older;
    }
  }

  private static final class Slot {
    final byte[] key;
    final int hash;
    volatile @Nullable Version newest;

    Slot(byte[] key) {
      this.key = key;
      hash = HASHER.hashBytesToInt(key);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Slot slot && Arrays.equals(key, slot.key);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  /** Copies a write, and returns by how many bytes of heap this grew. */
  long put(byte[] key, byte @Nullable [] value) {
    long grownBytes = 0;
    Slot fresh = new Slot(key.clone());
    Slot slot = slots.putIfAbsent(fresh, fresh);
    if (slot == null) {
      slot = fresh;
      inArrivalOrder.add(slot);
      grownBytes += SLOT_BYTES + key.length;
    }
    Version older = slot.newest;
    if (older != null && older.epoch == epoch) {
      grownBytes -= sizeBytes(older.value);
      older = older.older;
    }
    slot.newest = new Version(value == null ? null : value.clone(), epoch, older);
    return grownBytes + sizeBytes(value);
  }

  private static long sizeBytes(byte @Nullable [] value) {
    return VERSION_BYTES + (value == null ? 0L : value.length);
  }

  /** The key's latest write, or null if it has none here. */
  @Nullable Version get(byte[] key) {
    Slot slot = slots.get(new Slot(key));
    return slot == null ? null : slot.newest;
  }

  int size() {
    return slots.size();
  }

  /** Visits each key once, with its latest value or null. */
  void forEach(BiConsumer<byte[], byte @Nullable []> visitor) {
    for (Slot slot : inArrivalOrder) {
      visitor.accept(slot.key, requireNonNull(slot.newest).value);
    }
  }

  Scan scan(KeyRange range) {
    while (sortedCount < inArrivalOrder.size()) {
      Slot slot = inArrivalOrder.get(sortedCount++);
      sorted.put(slot.key, slot);
    }
    byte[] from = range.lowerBound();
    byte[] to = range.upperBound();
    NavigableMap<byte[], Slot> part;
    if (to == null) {
      part = sorted.tailMap(from, true);
    } else {
      part = sorted.subMap(from, true, Arrays.compareUnsigned(from, to) < 0 ? to : from, false);
    }
    return new Scan(
        (range.isReversed() ? part.descendingMap() : part).values().iterator(), epoch++);
  }

  /** Walks the writes of one moment, deletions included. */
  static final class Scan {
    private final Iterator<Slot> slots;
    private final long epoch;

    /** Null after the last write. */
    byte @Nullable [] key;

    byte @Nullable [] value;

    private Scan(Iterator<Slot> slots, long epoch) {
      this.slots = slots;
      this.epoch = epoch;
    }

    void advance() {
      while (slots.hasNext()) {
        Slot slot = slots.next();
        for (Version version = slot.newest; version != null; version = version.older) {
          if (version.epoch <= epoch) {
            key = slot.key;
            value = version.value;
            return;
          }
        }
      }
      key = null;
    }
  }
}
