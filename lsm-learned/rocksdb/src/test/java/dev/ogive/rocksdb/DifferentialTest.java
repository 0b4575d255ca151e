package dev.ogive.rocksdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.KeyShape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.AbstractWriteBatch;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.EnvOptions;
import org.rocksdb.IngestExternalFileOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDBException;
import org.rocksdb.SstFileWriter;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteBatchWithIndex;
import org.rocksdb.WriteOptions;

/**
 * Seeded operations on a database with the plugin and one without, compared by the writer after
 * each step and by other threads at any time. {@code -Ddifferential.seeds=FROM-TO} makes it a soak.
 */
class DifferentialTest {
  private static final int OPENS = 3;
  private static final int STEPS_PER_OPEN = 1500;
  private static final int GETS_PER_STEP = 12;

  @TempDir Path directory;

  private Random random;
  private List<byte[]> keys;
  private Twins twins;

  /** Odd while a key differs between the twins, or may. */
  private AtomicIntegerArray versions;

  private volatile boolean reading;

  @Test
  void findsNoDifference() throws Exception {
    String[] seeds = System.getProperty("differential.seeds", "1-2").split("-");
    for (int seed = Integer.parseInt(seeds[0]); seed <= Integer.parseInt(seeds[1]); seed++) {
      try {
        run(seed);
      } catch (Exception | AssertionError e) {
        throw new AssertionError("With seed " + seed, e);
      }
    }
  }

  private void run(int seed) throws Exception {
    random = new Random(seed);
    keys = KeyShape.values()[seed * 13 % KeyShape.NESTED.ordinal()].sorted(3000, seed);
    versions = new AtomicIntegerArray(keys.size());
    Path home = Files.createDirectory(directory.resolve("seed" + seed));
    ExecutorService pool = Executors.newFixedThreadPool(2);
    long served = 0;
    long lookups = 0;
    for (int open = 0; open < OPENS; open++) {
      try (Twins opened = new Twins(home, random)) {
        twins = opened;
        reading = true;
        List<Future<Void>> readers = List.of(pool.submit(this::read), pool.submit(this::read));
        try {
          for (int step = 0; step < STEPS_PER_OPEN; step++) {
            step(home);
          }
        } finally {
          reading = false;
          for (Future<Void> reader : readers) {
            reader.get();
          }
        }
        twins.learned.awaitIndexed();
        for (int i = 0; i < keys.size() * Twins.FAMILIES; i++) {
          compare(i % Twins.FAMILIES, i / Twins.FAMILIES, random);
        }
        LearnedStats stats = twins.learned.learnedStats();
        assertThat(stats.problems()).isEmpty();
        assertThat(stats.indexedTables()).isPositive();
        served += stats.served();
        lookups += stats.lookups();
      }
    }
    pool.shutdown();
    assertThat((double) served / lookups).as("the share served").isGreaterThan(0.5);
  }

  private Void read() throws RocksDBException {
    Random own = ThreadLocalRandom.current();
    while (reading) {
      compare(own.nextInt(Twins.FAMILIES), own.nextInt(keys.size()), own);
      LockSupport.parkNanos(200_000);
    }
    return null;
  }

  private void compare(int family, int index, Random source) throws RocksDBException {
    byte[] key = keys.get(index);
    int version = versions.get(index);
    ColumnFamilyHandle handle = twins.learnedFamilies.get(family);
    byte[] expected = twins.plain.get(twins.plainFamilies.get(family), key);
    boolean agrees =
        switch (source.nextInt(8)) {
          case 0 -> twins.learned.keyExists(handle, key) == (expected != null);
          case 1 ->
              Arrays.equals(
                  expected,
                  twins
                      .learned
                      .multiGetAsList(List.of(handle, handle), List.of(keys.get(0), key))
                      .get(1));
          default -> Arrays.equals(expected, twins.learned.get(handle, key));
        };
    if (!agrees && version % 2 == 0 && versions.get(index) == version) {
      throw new AssertionError("Family " + family + " differs at key " + Databases.hex(key));
    }
  }

  private void step(Path home) throws RocksDBException {
    int family = random.nextInt(Twins.FAMILIES);
    int from = random.nextInt(keys.size() - 1);
    int to = Math.min(keys.size() - 1, from + 1 + random.nextInt(40));
    byte[] key = keys.get(from);
    byte[] value = KeyShape.text(Long.toString(random.nextLong()).repeat(random.nextInt(4)));
    int choice = random.nextInt(1000);
    if (choice < 450) {
      change(from, from, (db, all) -> db.put(all.get(family), key, value));
    } else if (choice < 570) {
      change(from, from, (db, all) -> db.delete(all.get(family), key));
    } else if (choice < 630) {
      change(from, from, (db, all) -> db.merge(all.get(family), key, value));
    } else if (choice < 660) {
      change(from, to, (db, all) -> db.deleteRange(all.get(family), key, keys.get(to)));
    } else if (choice < 700) {
      singleDelete(family, value);
    } else if (choice < 950) {
      change(from, to, batch(from, to, random.nextLong()));
    } else if (choice < 960) {
      change(from, to, ingestion(family, from, to, home.resolve("external.sst")));
    } else if (choice < 992) {
      twins.apply((db, all) -> Databases.flush(db, all.get(family)));
    } else if (choice < 997) {
      twins.apply((db, all) -> db.compactRange(all.get(family), key, keys.get(to)));
    } else if (choice < 999) {
      twins.learned.getSnapshot(); // Keeps older versions in the files.
    } else if (family > 0) {
      change(0, keys.size() - 1, twins.recreate(family));
    }
    compare(family, from, random);
    if (choice >= 950 && random.nextInt(4) > 0) {
      twins.learned.awaitIndexed();
    }
    for (int i = 0; i < GETS_PER_STEP; i++) {
      int index = i < 2 ? from + random.nextInt(to - from + 1) : random.nextInt(keys.size());
      compare(random.nextInt(Twins.FAMILIES), index, random);
    }
  }

  private void change(int first, int last, Twins.Operation operation) throws RocksDBException {
    IntStream.rangeClosed(first, last).forEach(versions::incrementAndGet);
    twins.apply(operation);
    IntStream.rangeClosed(first, last).forEach(versions::incrementAndGet);
  }

  /** RocksDB allows one put before each single delete, so these keys lie past all the others. */
  private void singleDelete(int family, byte[] value) throws RocksDBException {
    byte[] last = keys.get(keys.size() - 1);
    byte[] key = Arrays.copyOf(last, last.length + 1);
    key[last.length] = (byte) random.nextInt(4);
    byte[] present = twins.plain.get(twins.plainFamilies.get(family), key);
    assertThat(twins.learned.get(twins.learnedFamilies.get(family), key)).isEqualTo(present);
    if (present == null) {
      twins.apply((db, all) -> db.put(all.get(family), key, value));
    } else {
      twins.apply((db, all) -> db.singleDelete(all.get(family), key));
    }
  }

  private Twins.Operation batch(int from, int to, long seed) {
    return (db, all) -> {
      Random same = new Random(seed);
      boolean indexed = same.nextBoolean();
      try (WriteOptions options = new WriteOptions();
          AbstractWriteBatch batch = indexed ? new WriteBatchWithIndex() : new WriteBatch()) {
        for (int i = from; i < to; i += 1 + same.nextInt(4)) {
          ColumnFamilyHandle family = all.get(same.nextInt(Twins.FAMILIES));
          byte[] value = KeyShape.bytes(same, same.nextInt(60));
          int choice = same.nextInt(100);
          if (choice < 80) {
            batch.put(family, keys.get(i), value);
          } else if (choice < 90) {
            batch.delete(family, keys.get(i));
          } else if (choice < 94) {
            batch.merge(family, keys.get(i), value);
          } else if (choice < 99 || indexed) {
            batch.putLogData(value);
          } else {
            batch.deleteRange(family, keys.get(i), keys.get(to));
          }
        }
        if (indexed) {
          db.write(options, (WriteBatchWithIndex) batch);
        } else {
          db.write(options, (WriteBatch) batch);
        }
      }
    };
  }

  private Twins.Operation ingestion(int family, int from, int to, Path file)
      throws RocksDBException {
    try (Options options = new Options();
        EnvOptions env = new EnvOptions();
        SstFileWriter writer = new SstFileWriter(env, options)) {
      writer.open(file.toString());
      for (int i = from; i <= to; i += 1 + random.nextInt(3)) {
        if (random.nextInt(5) == 0) {
          writer.delete(keys.get(i));
        } else {
          writer.put(keys.get(i), KeyShape.bytes(random, 20));
        }
      }
      writer.finish();
    }
    return (db, all) -> {
      try (IngestExternalFileOptions options = new IngestExternalFileOptions()) {
        db.ingestExternalFile(all.get(family), List.of(file.toString()), options);
      }
    };
  }
}
