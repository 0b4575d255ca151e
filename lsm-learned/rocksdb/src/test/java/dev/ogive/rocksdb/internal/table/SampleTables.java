package dev.ogive.rocksdb.internal.table;

import dev.ogive.rocksdb.Databases;
import dev.ogive.table.KeyShape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import org.rocksdb.EnvOptions;
import org.rocksdb.IngestExternalFileOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksIterator;
import org.rocksdb.Snapshot;
import org.rocksdb.SstFileWriter;

/**
 * Has RocksDB write a table for each combination of options, and beside it what was written and
 * what RocksDB reads back. It runs on every release of rocksdbjni.
 */
final class SampleTables {
  private static final String[] CODECS = {
    "kNoCompression",
    "kSnappyCompression",
    "kLZ4Compression",
    "kLZ4HCCompression",
    "kZlibCompression",
    "kZSTD"
  };
  private static final String[] CHECKSUMS = {
    "kNoChecksum", "kCRC32c", "kxxHash", "kxxHash64", "kXXH3"
  };
  private static final String[] LAYOUTS = {
    "index_type=kBinarySearch",
    "index_type=kTwoLevelIndexSearch;metadata_block_size=128;index_block_restart_interval=4;"
        + "partition_filters=true;filter_policy=bloomfilter:10:false",
    "index_type=kBinarySearchWithFirstKey;index_block_restart_interval=3",
    "data_block_index_type=kDataBlockBinaryAndHash;filter_policy=bloomfilter:10:false",
    "index_type=kHashSearch;block_restart_interval=1",
    "enable_index_compression=false;index_block_restart_interval=16;block_restart_interval=5",
    "index_shortening=kNoShortening"
  };

  private SampleTables() {}

  public static void main(String[] arguments) throws Exception {
    Path directory = Files.createDirectories(Path.of(arguments[0]));
    int major = Integer.parseInt(arguments[1].split("\\.")[0]);
    int operations = Integer.parseInt(arguments[2]);
    int sample = 0;
    for (int version = 2; version <= (major >= 11 ? 7 : major >= 9 ? 6 : 5); version++) {
      for (String layout : LAYOUTS) {
        // The lists' lengths share no factor, so each value meets many of the others.
        String table = "format_version=" + version + ";block_size=512;" + layout;
        table += ";checksum=" + CHECKSUMS[sample % CHECKSUMS.length];
        if (major >= 11 && (version + sample / 2) % 2 == 0) {
          table += ";separate_key_value_in_data_block=true;uniform_cv_threshold=0.9";
        }
        String settings =
            "compression=" + CODECS[sample % CODECS.length] + " table={" + table + "}";
        if (sample / CODECS.length % 2 == 1) {
          int trainingBytes = sample / CODECS.length == 3 ? 40_000 : 0;
          settings +=
              " compression_opts={max_dict_bytes=2048;zstd_max_train_bytes=" + trainingBytes + "}";
        }
        if (layout.contains("kHashSearch")) {
          settings += " prefix_extractor=capped:3";
        }
        write(directory.resolve("sample" + sample), settings, new Random(sample++), operations);
      }
    }
    ingest(directory.resolve("ingested"));
  }

  private static void write(Path directory, String settings, Random random, int operations)
      throws Exception {
    KeyShape shape = KeyShape.values()[random.nextInt(KeyShape.NESTED.ordinal())];
    List<byte[]> keys = shape.sorted(operations / 2, random.nextLong());
    TreeMap<byte[], List<String>> written = new TreeMap<>(Arrays::compareUnsigned);
    List<String> ranges = new ArrayList<>();
    try (Options options = Databases.options(settings + " merge_operator=put");
        RocksDB db = RocksDB.open(options, directory.toString())) {
      List<Snapshot> keepEveryVersion = new ArrayList<>();
      for (int sequence = 1; sequence <= operations; sequence++) {
        byte[] key = keys.get(random.nextInt(10) == 0 ? 3 : random.nextInt(keys.size()));
        int repeats = random.nextInt(50) == 0 ? 100 : random.nextInt(5);
        byte[] value = KeyShape.text(("value of " + random.nextInt(9)).repeat(repeats));
        int choice = random.nextInt(10);
        EntryKind kind = EntryKind.VALUE;
        if (sequence % (operations / 3) == 7) {
          byte[] from = keys.get(sequence / 3);
          byte[] to = keys.get(sequence / 3 + 4);
          db.deleteRange(from, to);
          ranges.add(describe(from, sequence, null, to));
          kind = null;
        } else if (choice == 0) {
          db.delete(key);
          kind = EntryKind.DELETION;
        } else if (choice == 1 && !written.containsKey(key)) {
          db.singleDelete(key);
          kind = EntryKind.SINGLE_DELETION;
        } else if (choice == 2) {
          db.merge(key, value);
          kind = EntryKind.MERGE_OPERAND;
        } else {
          db.put(key, value);
        }
        if (kind != null) {
          written
              .computeIfAbsent(key, k -> new ArrayList<>())
              .add(0, describe(key, sequence, kind, kind.isDeletion() ? new byte[0] : value));
        }
        keepEveryVersion.add(db.getSnapshot());
      }
      Databases.flush(db);
      keepEveryVersion.forEach(db::releaseSnapshot);
      recordView(db, directory);
    }
    List<String> lines = new ArrayList<>();
    written.values().forEach(lines::addAll);
    lines.addAll(ranges);
    Files.write(directory.resolve("written.txt"), lines);
  }

  /** The second file overlaps the first, so RocksDB gives it a sequence number. */
  @SuppressWarnings("deprecation")
  private static void ingest(Path directory) throws Exception {
    try (Options options = Databases.options("");
        RocksDB db = RocksDB.open(options, directory.toString());
        IngestExternalFileOptions ingestion = new IngestExternalFileOptions()) {
      for (String value : List.of("old", "new")) {
        String file = directory.resolve(value + ".external").toString();
        try (SstFileWriter writer = new SstFileWriter(new EnvOptions(), options)) {
          writer.open(file);
          writer.put(KeyShape.text("key"), KeyShape.text(value));
          writer.finish();
        }
        ingestion.setWriteGlobalSeqno(true);
        db.ingestExternalFile(List.of(file), ingestion);
      }
    }
  }

  private static void recordView(RocksDB db, Path directory) throws Exception {
    List<String> lines = new ArrayList<>();
    try (ReadOptions options = new ReadOptions().setTotalOrderSeek(true);
        RocksIterator iterator = db.newIterator(options)) {
      for (iterator.seekToFirst(); iterator.isValid(); iterator.next()) {
        lines.add(Databases.hex(iterator.key()) + " " + Databases.hex(iterator.value()));
      }
      iterator.status();
    }
    Files.write(directory.resolve("visible.txt"), lines);
  }

  static String describe(byte[] key, long sequence, EntryKind kind, byte[] value) {
    return Databases.hex(key) + " " + sequence + " " + kind + " " + Databases.hex(value);
  }
}
