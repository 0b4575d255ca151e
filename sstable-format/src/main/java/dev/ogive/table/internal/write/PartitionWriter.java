package dev.ogive.table.internal.write;

import dev.ogive.table.Compression;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.file.Section;
import dev.ogive.table.internal.model.ModelShape;
import dev.ogive.table.internal.model.Position;
import dev.ogive.table.internal.model.RecursiveModel;
import dev.ogive.table.internal.model.TrainingKeys;
import dev.ogive.table.internal.page.Block;
import dev.ogive.table.internal.page.PageEncoder;
import dev.ogive.table.internal.page.PendingEntries;
import dev.ogive.table.internal.page.Stamps;
import dev.ogive.table.internal.page.TranslationTable;
import dev.ogive.table.internal.point.PointIndexBuilder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Lets the model cut the pages. It gathers one partition of entries, trains that partition's nodes,
 * and writes each entry to the page that the serialized nodes predict for it.
 */
final class PartitionWriter {
  private static final int PARTITION_PAGES = 512;
  private static final int MAX_PARTITION_BYTES = 4 << 20;

  private final TableSink output;
  private final int pageBytes;
  private final PendingEntries pending;
  private final TrainingKeys samples;
  private final RecursiveModel.Trainer model;
  private final TranslationTable.Builder translation = new TranslationTable.Builder();
  private final ByteSink stamps = new ByteSink();
  private final Compression compression;
  private final PageEncoder encoder;
  private final @Nullable PointIndexBuilder points;
  private long[] positions = {};
  private long partitionOffset;

  // A page stores its common prefix once. These guess it from the last page's worth of keys.
  private int recentPrefix;
  private int currentPrefix = Integer.MAX_VALUE;
  private int currentWeight;

  private long totalErrorBytes;
  private long maxErrorBytes;
  private long trainingNanos;

  PartitionWriter(TableSink output, TableOptions options) {
    this.output = output;
    pageBytes = options.pageBytes();
    samples = new TrainingKeys(pageBytes);
    model = new RecursiveModel.Trainer(options.index());
    compression = options.compression();
    boolean withPoints = options.pointIndex() && options.compression() == Compression.NONE;
    points = withPoints ? new PointIndexBuilder() : null;
    encoder = new PageEncoder(compression, withPoints);
    pending = new PendingEntries(withPoints);
    partitionOffset = output.offset();
  }

  /** Announces a key, before its versions. All of them go to one page. */
  void startKey(byte[] key, int keyLength, int sharedBytes, int valueBytes) throws IOException {
    if (samples.totalWeight() >= (long) PARTITION_PAGES * pageBytes
        || pending.sizeBytes() >= MAX_PARTITION_BYTES) {
      writePartition();
    }
    currentPrefix = Math.min(currentPrefix, sharedBytes);
    int weight = weigh(keyLength, valueBytes);
    samples.add(key, 0, keyLength, sharedBytes, weight);
    currentWeight += weight;
    if (currentWeight >= pageBytes) {
      recentPrefix = currentPrefix;
      currentPrefix = Integer.MAX_VALUE;
      currentWeight = 0;
    }
  }

  /** Announces one more version of the last key. */
  void startOlderVersion(int keyLength, int valueBytes) {
    samples.addWeight(weigh(keyLength, valueBytes));
    if (pending.sizeBytes() > Block.MAX_BYTES / 2) {
      throw new IllegalStateException("The versions of one key exceed the 512 MiB a page may hold");
    }
  }

  private int weigh(int keyLength, int valueBytes) {
    return encoder.weigh(keyLength, Math.min(recentPrefix, currentPrefix), valueBytes);
  }

  PendingEntries pending() {
    return pending;
  }

  private void writePartition() throws IOException {
    if (output.offset() > partitionOffset) {
      translation.addValueRun(output.offset() - partitionOffset);
    }
    long started = System.nanoTime();
    int pages = model.addPartition(samples, translation.pageCount());
    if (positions.length < pending.count()) {
      positions = new long[pending.count() + pending.count() / 4];
    }
    for (int entry = 0; entry < pending.count(); entry++) {
      positions[entry] =
          model.predictInLastPartition(
              pending.bytes(), pending.start(entry), pending.keyEnd(entry));
    }
    trainingNanos += System.nanoTime() - started;

    int stamp = Stamps.append(stamps, output.offset(), hashOfPartition());
    int next = 0;
    for (int number = 0; number < pages; number++) {
      int first = next;
      while (next < pending.count() && Position.page(positions[next]) == number) {
        next++;
      }
      translation.addPage(next == first ? 0 : writePage(first, next, stamp));
    }
    if (next < pending.count()) {
      throw new IllegalStateException("The model is not monotone at entry " + next);
    }
    pending.clear();
    samples.clear();
    partitionOffset = output.offset();
  }

  /** Covers all that decides the bytes of the partition's pages, and their places. */
  private int hashOfPartition() {
    long hash = Bytes.checksum(pending.bytes(), 0, pending.sizeBytes());
    hash =
        mix(mix(mix(hash, compression.name().hashCode()), points == null ? 0 : 1), output.offset());
    for (int entry = 0; entry < pending.count(); entry++) {
      hash = mix(hash, (long) pending.start(entry) << 32 | pending.keyEnd(entry));
      hash = mix(hash, Position.page(positions[entry]));
    }
    return Long.hashCode(hash);
  }

  private static long mix(long hash, long more) {
    return (Long.rotateLeft(hash, 29) ^ more) * 0x9E37_79B9_7F4A_7C15L;
  }

  private int writePage(int from, int to, int stamp) throws IOException {
    int length = pending.start(to) - pending.start(from);
    for (int entry = from; entry < to; entry++) {
      int offset = pending.start(entry) - pending.start(from);
      int error = Math.abs(offset - Position.within(positions[entry], length));
      totalErrorBytes += error;
      maxErrorBytes = Math.max(maxErrorBytes, error);
    }
    ByteSink page = encoder.encode(pending, from, to, output.offset(), stamp);
    if (points != null) {
      addPoints(points, from, to);
    }
    return output.writePage(page);
  }

  private void addPoints(PointIndexBuilder index, int from, int to) {
    for (int entry = from; entry < to; entry++) {
      if (pending.isSizedValue(entry) && !pending.repeatsKey(entry)) {
        int start = pending.start(entry);
        long hash = KeyHash.of(pending.bytes(), start, pending.keyEnd(entry) - start);
        index.add(hash, output.offset() + encoder.offsetOf(entry - from));
      }
    }
  }

  /** Writes the last pages, then the model and the translation table. */
  void finish() throws IOException {
    if (pending.count() > 0) {
      writePartition();
    }
    ByteSink section = new ByteSink();
    model.writeTo(section);
    output.writeSection(Section.MODEL, true, section.toArray());
    section.truncate(0);
    translation.writeTo(section);
    section.put(stamps.array(), 0, stamps.size());
    output.writeSection(Section.TRANSLATION_TABLE, true, section.toArray());
  }

  void writePointIndex() throws IOException {
    if (points != null) {
      ByteSink section = new ByteSink();
      points.writeTo(section);
      output.writeSection(Section.POINT_INDEX, false, section.toArray());
    }
  }

  ModelShape shape() {
    return model.shape();
  }

  long totalErrorBytes() {
    return totalErrorBytes;
  }

  long maxErrorBytes() {
    return maxErrorBytes;
  }

  long trainingNanos() {
    return trainingNanos;
  }
}
