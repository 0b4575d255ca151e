package dev.ogive.rocksdb;

import dev.ogive.table.KeyShape;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.DBOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/** A database with the plugin and one without, which take the same operations. */
final class Twins implements AutoCloseable {
  static final int FAMILIES = 3;

  final LearnedRocksDB learned;
  final RocksDB plain;
  final List<ColumnFamilyHandle> learnedFamilies = new CopyOnWriteArrayList<>();
  final List<ColumnFamilyHandle> plainFamilies = new CopyOnWriteArrayList<>();
  private final List<ColumnFamilyDescriptor> descriptors = new ArrayList<>();

  interface Operation {
    void apply(RocksDB db, List<ColumnFamilyHandle> families) throws RocksDBException;
  }

  /** Each open draws new options, so files of different kinds pile up together. */
  Twins(Path directory, Random random) throws RocksDBException {
    for (int i = 0; i < FAMILIES; i++) {
      String settings =
          "merge_operator=stringappend write_buffer_size=65536 target_file_size_base=8192"
              + " max_bytes_for_level_base=32768 level0_file_num_compaction_trigger=3"
              + " arena_block_size=4096 compression="
              + pick(random, "kNoCompression", "kLZ4Compression", "kSnappyCompression", "kZSTD")
              + (i == 1 ? " compaction_style=kCompactionStyleUniversal" : "")
              + pick(random, "", "", " compression_opts={max_dict_bytes=1024}")
              + " table={block_size=256;block_restart_interval="
              + pick(random, "1", "4", "16")
              + pick(random, "", ";data_block_index_type=kDataBlockBinaryAndHash")
              + pick(random, "", ";index_type=kTwoLevelIndexSearch")
              + (RocksDB.rocksdbVersion().getMajor() >= 11 && random.nextBoolean()
                  ? ";separate_key_value_in_data_block=true}"
                  : "}");
      byte[] name = i == 0 ? RocksDB.DEFAULT_COLUMN_FAMILY : KeyShape.text("family" + i);
      descriptors.add(new ColumnFamilyDescriptor(name, Databases.familyOptions(settings)));
    }
    try (DBOptions options = Databases.dbOptions()) {
      options.setEnablePipelinedWrite(random.nextBoolean());
      options.setAtomicFlush(!options.enablePipelinedWrite() && random.nextBoolean());
      learned = LearnedRocksDB.open(options, directory + "/learned", descriptors, learnedFamilies);
      plain = RocksDB.open(options, directory + "/plain", descriptors, plainFamilies);
    }
  }

  static {
    RocksDB.loadLibrary();
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  void apply(Operation operation) throws RocksDBException {
    operation.apply(learned, learnedFamilies);
    operation.apply(plain, plainFamilies);
  }

  /** The old handle stays open, since readers may still hold it. */
  Operation recreate(int family) {
    return (db, families) -> {
      db.dropColumnFamily(families.get(family));
      families.set(family, db.createColumnFamily(descriptors.get(family)));
    };
  }

  @Override
  public void close() {
    learned.close();
    plain.close();
    descriptors.forEach(descriptor -> descriptor.getOptions().close());
  }
}
