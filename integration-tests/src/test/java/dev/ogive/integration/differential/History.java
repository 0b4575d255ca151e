package dev.ogive.integration.differential;

import static dev.ogive.integration.differential.RandomOptions.pick;

import dev.ogive.ColumnFamily;
import dev.ogive.Snapshot;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.WriteBatch;
import dev.ogive.integration.Scratch;
import dev.ogive.integration.Stores;
import dev.ogive.table.KeyRange;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableWriter;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteOptions;

/** One seeded run of every operation on a store, a TreeMap for each family, and RocksDB. */
public final class History implements AutoCloseable {
  public static final int OPERATIONS = 20_000;

  /** RocksDB's reads slow down with every range delete in its memtable. */
  private static final int RANGE_DELETES_PER_ROCKS_FLUSH = 40;

  static {
    RocksDB.loadLibrary();
  }

  private record Family(String name, TreeMap<byte[], byte[]> map, ColumnFamilyHandle handle) {}

  private record Moment(Snapshot snapshot, ReadOptions options, List<View> views) {}

  private final Scratch scratch = new Scratch();
  private final Options rocksOptions =
      new Options().setCreateIfMissing(true).setAvoidFlushDuringShutdown(true);
  private final ColumnFamilyOptions familyOptions = new ColumnFamilyOptions();
  private final WriteOptions writeOptions = new WriteOptions().setDisableWAL(true);
  private final ReadOptions latest = new ReadOptions();
  private final List<Family> families = new ArrayList<>();
  private final List<Moment> moments = new ArrayList<>();
  private final List<Walk> walks = new ArrayList<>();
  private final Random random;
  private final Entries entries;
  private final RocksDB rocks;
  private final int maxMoments;
  private Path directory = scratch.next();
  private Store store;
  private int rangeDeletes;

  private History(long seed) throws RocksDBException {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    entries = new Entries(random);
    maxMoments = pick(random, List.of(0, 1, 6));
    rocks = RocksDB.open(rocksOptions, scratch.next().toString());
    store = Store.open(directory, RandomOptions.store(random).build());
    families.add(new Family(Store.DEFAULT_FAMILY, newMap(), rocks.getDefaultColumnFamily()));
  }

  public static void run(long seed) {
    int done = 0;
    try (History history = new History(seed)) {
      for (; done < OPERATIONS; done++) {
        history.operate();
      }
      history.compareAll(history.store);
    } catch (RocksDBException | RuntimeException | AssertionError e) {
      throw new AssertionError(
          "%s; in operation %d. Replay: integration-tests/soak differential 1 %d"
              .formatted(e, done, seed),
          e);
    }
  }

  private static TreeMap<byte[], byte[]> newMap() {
    return new TreeMap<>(Arrays::compareUnsigned);
  }

  private void operate() throws RocksDBException {
    int choice = random.nextInt(1000);
    if (choice < 430) {
      write(null);
    } else if (choice < 470) {
      WriteBatch batch = store.newBatch();
      for (int left = random.nextInt(12); left > 0; left--) {
        write(batch);
      }
      store.write(batch);
    } else if (choice < 800) {
      view().get(entries.keyToRead());
    } else if (choice < 870) {
      view().getInto(entries.keyToRead(), ByteBuffer.allocate(150).position(random.nextInt(50)));
    } else if (choice < 900) {
      view().multiGet(Stream.generate(entries::keyToRead).limit(random.nextInt(8)).toList());
    } else if (choice < 960) {
      try (Walk walk = new Walk(view(), entries.range(), false)) {
        move(walk);
      }
    } else if (choice < 992) {
      moveOldWalk();
    } else if (choice < 996) {
      changeMoments();
    } else {
      administer();
    }
  }

  private Family family() {
    return random.nextBoolean() ? families.get(0) : pick(random, families);
  }

  private View view(Family family) {
    return new View(store.family(family.name), family.map, rocks, family.handle, latest);
  }

  private View view() {
    return moments.isEmpty() || random.nextInt(3) > 0
        ? view(family())
        : pick(random, pick(random, moments).views);
  }

  /** One write, alone or else in a batch. */
  private void write(WriteBatch batch) throws RocksDBException {
    Family family = family();
    ColumnFamily own = store.family(family.name);
    int choice = random.nextInt(200);
    if (choice < 160) {
      byte[] key = entries.keyToWrite();
      byte[] value = entries.value();
      either(batch, () -> own.put(key, value), () -> batch.put(own, key, value));
      putInOracles(family, key, value);
    } else if (choice < 198) {
      byte[] key = entries.key();
      either(batch, () -> own.delete(key), () -> batch.delete(own, key));
      family.map.remove(key);
      rocks.delete(family.handle, writeOptions, key);
    } else {
      List<byte[]> span = entries.span();
      byte[] from = span.get(0);
      byte[] to = span.get(1);
      either(batch, () -> own.deleteRange(from, to), () -> batch.deleteRange(own, from, to));
      family.map.subMap(from, to).clear();
      rocks.deleteRange(family.handle, writeOptions, from, to);
      if (++rangeDeletes % RANGE_DELETES_PER_ROCKS_FLUSH == 0) {
        try (FlushOptions options = new FlushOptions()) {
          rocks.flush(options, families.stream().map(Family::handle).toList());
        }
      }
    }
  }

  private static void either(WriteBatch batch, Runnable alone, Runnable batched) {
    (batch == null ? alone : batched).run();
  }

  private void putInOracles(Family family, byte[] key, byte[] value) throws RocksDBException {
    family.map.put(key, value);
    rocks.put(family.handle, writeOptions, key, value);
  }

  private void move(Walk walk) {
    walk.step(random.nextInt(20));
    while (random.nextInt(3) == 0) {
      walk.seek(entries.keyToRead());
      walk.step(random.nextInt(10));
    }
  }

  /** These cursors stay open through writes, compactions and the end of their snapshots. */
  private void moveOldWalk() {
    if (walks.size() < 2) {
      walks.add(new Walk(view(), entries.range(), true));
    } else if (random.nextInt(25) == 0) {
      walks.remove(random.nextInt(walks.size())).close();
    } else {
      move(pick(random, walks));
    }
  }

  private void changeMoments() {
    if (moments.size() < maxMoments && random.nextInt(3) > 0) {
      Snapshot snapshot = store.snapshot();
      ReadOptions options = new ReadOptions().setSnapshot(rocks.getSnapshot());
      List<View> views = new ArrayList<>();
      for (Family family : families) {
        TreeMap<byte[], byte[]> map = new TreeMap<>(family.map);
        views.add(
            new View(snapshot.of(store.family(family.name)), map, rocks, family.handle, options));
      }
      moments.add(new Moment(snapshot, options, views));
    } else if (!moments.isEmpty()) {
      release(moments.remove(random.nextInt(moments.size())));
    }
  }

  private void release(Moment moment) {
    moment.snapshot.close();
    rocks.releaseSnapshot(moment.options.snapshot());
    moment.options.close();
  }

  private void closeReaders() {
    walks.forEach(Walk::close);
    walks.clear();
    moments.forEach(this::release);
    moments.clear();
  }

  private void administer() throws RocksDBException {
    switch (random.nextInt(24)) {
      case 0, 1 -> reopen(directory);
      case 2 -> {
        Path checkpoint = scratch.next();
        store.checkpoint(checkpoint);
        reopen(checkpoint);
      }
      case 3 -> {
        // Positional reads would fail once the writer had compacted a table away.
        StoreOptions.Builder options = RandomOptions.store(random).readMode(ReadMode.MAPPED);
        try (Store reader = Store.open(directory, options.readOnly(true).build())) {
          compareAll(reader);
        }
      }
      case 4 -> store.compact();
      case 5 -> store.family(family().name).compact();
      case 6, 7 -> store.awaitCompaction();
      case 8, 9 -> store.sync();
      case 10, 11, 12 -> ingest(family());
      case 13, 14 -> createOrDropFamily("family" + random.nextInt(2));
      case 15 -> store.family(family().name, RandomOptions.table(random));
      default -> store.flush();
    }
  }

  private void reopen(Path next) {
    closeReaders();
    store.close();
    directory = next;
    store = Store.open(directory, RandomOptions.store(random).createIfMissing(false).build());
    compareAll(store);
  }

  private void ingest(Family family) throws RocksDBException {
    List<Path> files = new ArrayList<>();
    for (int left = 1 + random.nextInt(2); left > 0; left--) {
      TreeMap<byte[], byte[]> rows = newMap();
      for (int row = random.nextInt(random.nextBoolean() ? 4 : 200); row > 0; row--) {
        rows.put(entries.keyToWrite(), entries.value());
      }
      files.add(scratch.next());
      try (TableWriter writer =
          TableWriter.create(files.get(files.size() - 1), RandomOptions.table(random))) {
        rows.forEach(writer::put);
        writer.finish();
      }
      for (byte[] key : rows.keySet()) {
        putInOracles(family, key, rows.get(key));
      }
    }
    if (random.nextBoolean()) {
      store.family(family.name).ingest(files);
    } else {
      store.family(family.name).ingestByMoving(files);
    }
  }

  private void createOrDropFamily(String name) throws RocksDBException {
    Family found = families.stream().filter(it -> it.name.equals(name)).findAny().orElse(null);
    if (found == null) {
      store.family(name);
      ColumnFamilyDescriptor family = new ColumnFamilyDescriptor(Stores.bytes(name), familyOptions);
      families.add(new Family(name, newMap(), rocks.createColumnFamily(family)));
    } else {
      closeReaders();
      families.remove(found);
      store.dropFamily(name);
      rocks.dropColumnFamily(found.handle);
      rocks.destroyColumnFamilyHandle(found.handle);
    }
  }

  private void compareAll(Store compared) {
    if (!compared.familyNames().equals(families.stream().map(Family::name).toList())) {
      throw new AssertionError("The store has the families " + compared.familyNames());
    }
    for (Family family : families) {
      View view = view(family).with(compared.family(family.name));
      KeyRange all = random.nextBoolean() ? KeyRange.all() : KeyRange.all().reversed();
      try (Walk walk = new Walk(view, all, false)) {
        walk.step(Integer.MAX_VALUE);
      }
    }
  }

  @Override
  public void close() {
    closeReaders();
    store.close();
    rocks.close();
    List.of(latest, writeOptions, familyOptions, rocksOptions).forEach(it -> it.close());
    scratch.close();
  }
}
