package dev.ogive.rocksdb.internal.table;

import dev.ogive.rocksdb.ChildJvm;
import dev.ogive.rocksdb.Databases;
import dev.ogive.rocksdb.internal.sidecar.Sidecar;
import dev.ogive.table.FilterOptions;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.bytes.KeyHash;
import dev.ogive.table.internal.io.Mapping;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Jazzer's target: any bytes either read as a table or fail with an {@link OgiveException}. If a
 * sidecar can be trained, searching its blocks must be as safe.
 */
public final class RocksTableFuzzer {
  private static final int MAX_SEARCHES = 64;

  private RocksTableFuzzer() {}

  /** Writes small tables as a first corpus, and switches their checksums off. */
  public static void main(String[] arguments) throws Exception {
    Path samples = Files.createTempDirectory("samples");
    Path corpus = Files.createDirectories(Path.of(arguments[0]));
    SampleTables.main(new String[] {samples.toString(), ChildJvm.CURRENT, "60"});
    int count = 0;
    for (Path table : Databases.filesEndingWith(".sst", samples)) {
      byte[] bytes = Files.readAllBytes(table);
      Files.write(corpus.resolve("checked" + count), bytes);
      Files.write(corpus.resolve("unchecked" + count++), withoutChecksums(bytes));
    }
  }

  /** With no checksum, a salted footer's own is just the salt mixed with its offset. */
  static byte[] withoutChecksums(byte[] table) {
    byte[] bytes = table.clone();
    int footer = bytes.length - Footer.BYTES;
    bytes[footer] = 0;
    if (Bytes.getInt(bytes, footer + 41) >= 6) {
      Bytes.putInt(bytes, footer + 5, Bytes.getInt(bytes, footer + 9) ^ footer);
    }
    return bytes;
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    try {
      RocksTable table = RocksTable.open(Path.of("fuzzed.sst"), new InMemory(bytes));
      table.properties().compression();
      table.sections().keySet().forEach(name -> allowRefusal(() -> table.verifySection(name)));
      allowRefusal(table::rangeTombstones);
      for (DataBlock block : table.dataBlocks()) {
        allowRefusal(() -> walkAndSearch(table, block));
      }
      RocksCursor cursor = table.cursor();
      cursor.seek(new byte[] {'m'});
      cursor.next();
      Sidecar sidecar = Sidecar.train(table, FilterOptions.defaults(), List.of());
      for (RocksCursor all = table.cursor(); all.next(); ) {
        if (sidecar.blockOf(all.key()) < 0
            || !sidecar.filter().mayContain(all.key(), KeyHash.of(all.key()))) {
          throw new AssertionError("The sidecar lost a key");
        }
      }
    } catch (OgiveException refusal) {
      // The one right way to fail.
    }
  }

  private static void walkAndSearch(RocksTable table, DataBlock block) {
    int searches = 0;
    for (RocksCursor cursor = table.cursor(block); cursor.next(); ) {
      cursor.sequence();
      cursor.value();
      if (searches++ < MAX_SEARCHES) {
        table.visit(
            block,
            entry -> {
              if (entry.find(cursor.key())) {
                entry.value();
              }
            });
      }
    }
  }

  private static void allowRefusal(Runnable read) {
    try {
      read.run();
    } catch (OgiveException refusal) {
      // The other parts are still worth reading.
    }
  }

  private record InMemory(byte[] bytes) implements ReadableFile {
    @Override
    public long size() {
      return bytes.length;
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) {
      System.arraycopy(bytes, Math.toIntExact(position), into, offset, length);
    }

    @Override
    public Mapping map(long position, int length) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void close() {}
  }
}
