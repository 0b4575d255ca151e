package dev.ogive.table.internal.write;

import dev.ogive.table.OgiveException;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.entry.EntryCursor;
import dev.ogive.table.internal.entry.Limits;
import dev.ogive.table.internal.entry.RangeTombstone;
import dev.ogive.table.internal.file.RangeTombstones;
import dev.ogive.table.internal.file.Section;
import dev.ogive.table.internal.file.TableProperties;
import dev.ogive.table.internal.file.WrittenOptions;
import dev.ogive.table.internal.filter.train.FilterTrainer;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.WritableFile;
import dev.ogive.table.internal.page.LargeValue;
import dev.ogive.table.internal.page.PageRecord;
import dev.ogive.table.internal.page.PendingEntries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a table of versioned entries: keys ascending, and each key's versions newest first. An
 * entry that is refused changes nothing. After any other failure, only {@link #close} is allowed.
 */
public final class TableBuilder implements AutoCloseable {
  /** A key's values past this many bytes go to blocks of their own, which keeps pages small. */
  private static final int MAX_INLINE_BYTES = 16 << 10;

  private final Disk disk;
  private final Path path;
  private final TableOptions options;
  private final WritableFile file;
  private final TableSink output;
  private final PartitionWriter partitions;
  private final FilterTrainer filter;
  private final List<RangeTombstone> rangeTombstones = new ArrayList<>();
  private final Map<String, String> extra;
  private final ByteSink lastKey = new ByteSink();
  private byte[] smallestKey = {};
  private long lastHash;
  private long lastSequence;
  private int lastKeyInlineBytes;

  private long entries;
  private long keys;
  private long tombstones;
  private long keyBytes;
  private long valueBytes;
  private long smallestSequence = Long.MAX_VALUE;
  private long largestSequence;

  /** False while a change is half made, so that any failure leaves it false. */
  private boolean usable = true;

  private boolean settled;
  private int fingerprint;

  /** Creates the file. The filter may learn from {@code nonKeys}, a sample of absent keys. */
  public TableBuilder(Disk disk, Path path, TableOptions options, List<byte[]> nonKeys) {
    this.disk = disk;
    this.path = path;
    this.options = options;
    extra = WrittenOptions.asProperties(options);
    filter = new FilterTrainer(options.filter(), nonKeys);
    try {
      file = disk.create(path);
    } catch (IOException e) {
      throw new OgiveException("Cannot create " + path + ": " + e, e);
    }
    output = new TableSink(file, options.compression());
    partitions = new PartitionWriter(output, options);
  }

  /** Takes a guess at the number of keys. A wrong one costs only time or memory. */
  public void expectKeys(long count) {
    filter.expect(count);
  }

  public void add(EntryCursor current) {
    add(current, current.sequence());
  }

  public void add(EntryCursor current, long sequence) {
    boolean tombstone = current.isTombstone();
    int length = tombstone ? 0 : current.valueLength();
    byte[] key = current.keyBuffer();
    if (admit(key, current.keyLength(), sequence, length)) {
      int at = addInline(key, current.keyLength(), tombstone, length);
      if (!tombstone) {
        current.copyValue(partitions.pending().bytes(), at);
      }
    } else {
      addLarge(current.value());
    }
    usable = true;
  }

  /** Adds a value, or a tombstone for null. */
  public void add(byte[] key, long sequence, byte @Nullable [] value) {
    boolean inline = admit(key, key.length, sequence, value == null ? 0 : value.length);
    if (value == null) {
      addInline(key, key.length, true, 0);
    } else if (inline) {
      int at = addInline(key, key.length, false, value.length);
      System.arraycopy(value, 0, partitions.pending().bytes(), at, value.length);
    } else {
      addLarge(value);
    }
    usable = true;
  }

  /** Checks and counts an entry, and returns whether its value goes in the page. */
  private boolean admit(byte[] key, int keyLength, long sequence, int valueLength) {
    checkUsable();
    Limits.checkKey(keyLength);
    Limits.checkValue(valueLength);
    int shared = Bytes.commonPrefix(lastKey.array(), 0, lastKey.size(), key, 0, keyLength);
    boolean sameKey = entries > 0 && shared == keyLength && shared == lastKey.size();
    checkOrder(key, keyLength, shared, sameKey, sequence);
    noteSequence(sequence);
    usable = false;

    int inlineBytes = (sameKey ? lastKeyInlineBytes : 0) + valueLength;
    boolean inline = inlineBytes <= MAX_INLINE_BYTES || valueLength <= LargeValue.POINTER_BYTES;
    lastKeyInlineBytes = inline ? inlineBytes : inlineBytes - valueLength;
    int storedBytes =
        (inline ? valueLength : LargeValue.POINTER_BYTES)
            + PageRecord.varintBytes(sequence << PageRecord.KIND_BITS);
    if (sameKey) {
      partitions.startOlderVersion(keyLength, storedBytes);
    } else {
      startKey(key, keyLength, shared, storedBytes);
    }
    lastSequence = sequence;
    entries++;
    keyBytes += keyLength;
    valueBytes += valueLength;
    return inline;
  }

  private void checkOrder(byte[] key, int keyLength, int shared, boolean sameKey, long sequence) {
    boolean ascends =
        shared == lastKey.size()
            || (shared < keyLength && (key[shared] & 0xFF) > (lastKey.array()[shared] & 0xFF));
    if (sameKey ? sequence >= lastSequence : !ascends) {
      throw new IllegalArgumentException(
          "Key number "
              + (entries + 1)
              + (sameKey ? " repeats" : " sorts before")
              + " the one before it; keys must ascend in unsigned byte order");
    }
  }

  private void startKey(byte[] key, int keyLength, int shared, int storedBytes) {
    try {
      partitions.startKey(key, keyLength, shared, storedBytes);
    } catch (IOException e) {
      throw cannotWrite(e);
    }
    lastKey.truncate(0);
    lastKey.put(key, 0, keyLength);
    lastHash = KeyHash.of(key, 0, keyLength);
    filter.add(key, 0, keyLength, lastHash);
    if (keys++ == 0) {
      smallestKey = Arrays.copyOf(key, keyLength);
    }
  }

  private int addInline(byte[] key, int keyLength, boolean tombstone, int valueLength) {
    tombstones += tombstone ? 1 : 0;
    int kind = tombstone ? PageRecord.TOMBSTONE : PageRecord.VALUE;
    return partitions.pending().add(key, keyLength, lastHash, lastSequence, kind, valueLength);
  }

  private void addLarge(byte[] value) {
    PendingEntries pending = partitions.pending();
    int at =
        pending.add(
            lastKey.array(),
            lastKey.size(),
            lastHash,
            lastSequence,
            PageRecord.LARGE_VALUE,
            LargeValue.POINTER_BYTES);
    try {
      output.writeLargeValue(value).writeTo(pending.bytes(), at);
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  public void addRangeTombstone(RangeTombstone tombstone) {
    checkUsable();
    noteSequence(tombstone.sequence());
    rangeTombstones.add(tombstone);
  }

  /** Stores a name and a value for {@link TableProperties#extra}. */
  public void property(String name, String value) {
    extra.put(name, value);
  }

  private void noteSequence(long sequence) {
    if (sequence < 0 || sequence > Limits.MAX_SEQUENCE) {
      throw new IllegalArgumentException("Sequence " + sequence + " is out of range");
    }
    smallestSequence = Math.min(smallestSequence, sequence);
    largestSequence = Math.max(largestSequence, sequence);
  }

  /** The bytes written so far, plus the entries that wait for their pages. */
  public long estimatedBytes() {
    return output.offset() + partitions.pending().sizeBytes();
  }

  /** Completes, syncs and closes the file. The caller syncs the directory. */
  public TableProperties finish() {
    checkUsable();
    usable = false;
    try {
      partitions.finish();
      long started = System.nanoTime();
      byte[] trainedFilter = filter.finish();
      TableProperties properties = properties(System.nanoTime() - started);
      output.writeSection(Section.FILTER, false, trainedFilter);
      output.writeSection(Section.RANGE_TOMBSTONES, true, RangeTombstones.encode(rangeTombstones));
      ByteSink section = new ByteSink();
      properties.writeTo(section);
      output.writeSection(Section.PROPERTIES, true, section.toArray());
      partitions.writePointIndex();
      fingerprint = output.finish();
      file.close();
      settled = true;
      return properties;
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  /** The fingerprint that the finished file has when it is opened. */
  public int fingerprint() {
    return fingerprint;
  }

  private TableProperties properties(long filterNanos) {
    return new TableProperties(
        entries,
        keys,
        tombstones,
        keyBytes,
        valueBytes,
        smallestKey,
        lastKey.toArray(),
        Math.min(smallestSequence, largestSequence),
        largestSequence,
        options.pageBytes(),
        options.compression(),
        options.index(),
        partitions.shape(),
        partitions.totalErrorBytes() / Math.max(1, entries),
        partitions.maxErrorBytes(),
        partitions.trainingNanos() + filterNanos,
        extra);
  }

  private void checkUsable() {
    if (!usable) {
      throw new IllegalStateException("The writer of " + path + " is finished, closed or failed");
    }
  }

  private OgiveException cannotWrite(IOException cause) {
    return new OgiveException("Cannot write " + path + ": " + cause.getMessage(), cause);
  }

  /** Deletes the file unless it was finished. */
  @Override
  public void close() {
    if (settled) {
      return;
    }
    settled = true;
    usable = false;
    try {
      try {
        file.close();
      } finally {
        disk.delete(path);
      }
    } catch (IOException e) {
      throw new OgiveException("Cannot remove the unfinished " + path + ": " + e.getMessage(), e);
    }
  }
}
