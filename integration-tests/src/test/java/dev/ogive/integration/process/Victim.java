package dev.ogive.integration.process;

import dev.ogive.ColumnFamily;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.WriteBatch;
import dev.ogive.integration.process.Progress.Phase;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Writes numbered batches, flushes and compacts until it is killed. */
public final class Victim {
  static final int KEYS = 3000;
  static final String COUNTER_FAMILY = "counter";
  static final byte[] COUNTER = {};

  /** Takes the operations of a batch. */
  interface Edits {
    void put(byte[] key, byte[] value);

    void delete(byte[] key);

    void deleteRange(byte[] from, byte[] to);
  }

  private Victim() {}

  /** Takes the store's directory and the progress file. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Progress progress = new Progress(Path.of(arguments[1]));
    progress.enter(Phase.OPENING);
    Store store =
        Store.open(
            Path.of(arguments[0]),
            StoreOptions.builder().memtableBytes(64 << 10).tableBytes(64 << 10).build());
    ColumnFamily counter = store.family(COUNTER_FAMILY);
    Thread writer = new Thread(() -> write(store, counter, progress));
    writer.setDaemon(true);
    writer.start();
    // Ends by itself only on a failure, or if nobody is left to kill it.
    for (int round = 0; round < 1000 && writer.isAlive(); round++) {
      progress.enter(Phase.WRITING);
      Thread.sleep(20);
      progress.enter(Phase.FLUSHING);
      store.flush();
      progress.enter(Phase.COMPACTING);
      store.compact();
    }
  }

  private static void write(Store store, ColumnFamily counter, Progress progress) {
    WriteBatch batch = store.newBatch();
    Edits edits =
        new Edits() {
          @Override
          public void put(byte[] key, byte[] value) {
            batch.put(key, value);
          }

          @Override
          public void delete(byte[] key) {
            batch.delete(key);
          }

          @Override
          public void deleteRange(byte[] from, byte[] to) {
            batch.deleteRange(from, to);
          }
        };
    for (long number = lastBatch(counter) + 1; ; number++) {
      batch.clear();
      batch(number, edits);
      store.write(batch.put(counter, COUNTER, bytes(number)));
      progress.acknowledge(number);
    }
  }

  static long lastBatch(ColumnFamily counter) {
    byte[] value = counter.get(COUNTER);
    return value == null ? 0 : ByteBuffer.wrap(value).getLong();
  }

  /** The operations depend only on the number, so that the parent can repeat them. */
  static void batch(long number, Edits edits) {
    SplittableRandom random = new SplittableRandom(number);
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      int key = random.nextInt(KEYS);
      int choice = random.nextInt(500);
      if (choice == 0) {
        edits.deleteRange(bytes(key), bytes(key + 20));
      } else if (choice < 100) {
        edits.delete(bytes(key));
      } else {
        int length = choice == 100 ? 20_000 : 8 + random.nextInt(100);
        edits.put(bytes(key), Arrays.copyOf(bytes(number), length));
      }
    }
  }

  private static byte[] bytes(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }
}
