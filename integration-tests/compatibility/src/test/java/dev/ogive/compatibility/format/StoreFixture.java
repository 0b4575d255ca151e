package dev.ogive.compatibility.format;

import static dev.ogive.compatibility.format.Keys.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.ColumnFamily;
import dev.ogive.SharedResources;
import dev.ogive.Snapshot;
import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.StoreStats;
import dev.ogive.TableStats;
import dev.ogive.WriteBatch;
import dev.ogive.internal.misses.MissFile;
import dev.ogive.table.Compression;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableWriter;
import dev.ogive.table.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;

/**
 * A store with several levels and column families, old versions, tombstones of both kinds, an
 * ingested table, a sample of misses, and a log that was never flushed.
 */
final class StoreFixture implements Fixture {
  private static final List<String> FAMILIES = List.of("default", "zweite \u00fc");
  private static final String INGESTED = "ingested";
  private static final int KEYS = 1500;

  /** A put, or for a null value the deletion of {@code [key, end)}. */
  private record Write(String family, int key, int end, byte[] value) {}

  private final List<Write> writes = new ArrayList<>();
  private final List<byte[]> misses = Keys.FOREIGN_WORDS.draw(100, 3);
  private final NavigableMap<byte[], byte[]> ingested = Keys.WORDS.entries(100, 10);

  StoreFixture() {
    Random random = new Random(4);
    for (int i = 0; i < 4000; i++) {
      String family = FAMILIES.get(random.nextInt(8) / 7);
      int key = random.nextInt(KEYS);
      if (i % 50 == 49) {
        writes.add(new Write(family, key, key + 2 + random.nextInt(10), null));
      } else if (i % 10 == 9) {
        writes.add(new Write(family, key, key + 1, null));
      } else {
        writes.add(new Write(family, key, key + 1, Keys.value(random, random.nextInt(60))));
      }
    }
  }

  @Override
  public String name() {
    return "store";
  }

  private static StoreOptions.Builder withoutBackgroundWork() {
    return StoreOptions.builder().resources(SharedResources.builder().executor(task -> {}).build());
  }

  @Override
  public void write(Path fixture) throws IOException {
    Path directory = fixture.resolveSibling("store.tmp");
    StoreOptions.Builder options =
        withoutBackgroundWork()
            .table(FAMILIES.get(1), TableOptions.builder().compression(Compression.LZ4).build());
    try (Store store =
        Store.open(directory, options.memtableBytes(4 << 10).tableBytes(16 << 10).build())) {
      apply(store, 0, 3000);
      store.compact();
      try (Snapshot keepsOldVersions = store.snapshot()) {
        apply(store, 3000, 3400);
        store.awaitCompaction();
        apply(store, 3400, 3500);
        store.flush();
      }
    }
    try (Store store = Store.open(directory, options.memtableBytes(1 << 20).build())) {
      apply(store, 3500, 3600);
      try (Snapshot keepsOldVersions = store.snapshot()) {
        apply(store, 3600, 3800);
        ingest(store.family(INGESTED), directory.resolveSibling("ingested.tmp"));
      }
      store.family("dropped").put(number(1), number(1));
      store.dropFamily("dropped");
      apply(store, 3800, 3900);
      store.sync();
      apply(store, 3900, writes.size());
      misses.forEach(store::get);
      // Closing would flush the log, so the files are taken as a kill leaves them.
      Files.createDirectory(fixture);
      for (Path file : FixtureSet.filesIn(directory)) {
        Files.copy(file, fixture.resolve(file.getFileName()));
      }
    }
    Files.move(
        directory.resolve("MISSES-0"),
        fixture.resolve("MISSES-0"),
        StandardCopyOption.REPLACE_EXISTING);
    Files.delete(fixture.resolve("LOCK"));
    FixtureSet.delete(directory);
  }

  private void ingest(ColumnFamily family, Path file) {
    try (TableWriter writer = TableWriter.create(file)) {
      ingested.forEach(writer::put);
      writer.finish();
    }
    family.ingestByMoving(List.of(file));
  }

  private void apply(Store store, int from, int to) {
    for (int first = from; first < to; first += 5) {
      WriteBatch batch = store.newBatch();
      for (Write write : writes.subList(first, first + 5)) {
        ColumnFamily family = store.family(write.family);
        if (write.value != null) {
          batch.put(family, number(write.key), write.value);
        } else if (write.end == write.key + 1) {
          batch.delete(family, number(write.key));
        } else {
          batch.deleteRange(family, number(write.key), number(write.end));
        }
      }
      store.write(batch);
    }
  }

  private NavigableMap<byte[], byte[]> expected(String family) {
    NavigableMap<byte[], byte[]> entries = Keys.noEntries();
    for (Write write : writes) {
      if (write.family.equals(family)) {
        entries.subMap(number(write.key), number(write.end)).clear();
        if (write.value != null) {
          entries.put(number(write.key), write.value);
        }
      }
    }
    return entries;
  }

  @Override
  public void check(Path directory) throws IOException {
    assertThat(new MissFile(Disk.local(), directory.resolve("MISSES-0")).read())
        .isNotEmpty()
        .allMatch(miss -> misses.stream().anyMatch(it -> Arrays.equals(it, miss)));
    try (Store store = Store.open(directory, withoutBackgroundWork().readOnly(true).build())) {
      StoreStats stats = store.stats();
      assertThat(stats.tables().stream().map(TableStats::level).distinct()).hasSizeGreaterThan(2);
      assertThat(stats.tables())
          .anyMatch(table -> table.rangeTombstones() > 0)
          .anyMatch(table -> table.tombstones() > 0)
          .anyMatch(table -> table.file().toString().matches(".*-f2-s[0-9]+[.]sst"));
      checkContents(store);
    }
    try (Store store = Store.open(directory, withoutBackgroundWork().build())) {
      assertThat(store.stats().flushBytesWritten()).as("flushed from the log").isPositive();
      checkContents(store);
      store.compact();
      checkContents(store);
    }
  }

  private void checkContents(Store store) {
    assertThat(store.familyNames()).containsExactly(FAMILIES.get(0), FAMILIES.get(1), INGESTED);
    Contents.check(ingested, store.family(INGESTED)::get, store.family(INGESTED)::scan);
    for (String name : FAMILIES) {
      NavigableMap<byte[], byte[]> expected = expected(name);
      ColumnFamily family = store.family(name);
      Contents.check(expected, family::get, family::scan);
      for (int key = 0; key < KEYS; key++) {
        assertThat(family.get(number(key))).isEqualTo(expected.get(number(key)));
      }
    }
  }
}
