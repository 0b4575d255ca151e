package dev.ogive.cli;

import static dev.ogive.cli.Run.ogive;
import static dev.ogive.cli.Samples.bytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;

/** A database whose keys a and c have their values in one blob file, and b and d in another. */
class BlobFilesTest {
  @TempDir Path directory;
  private Path db;
  private Path out;
  private Path blobs;

  @BeforeEach
  void write() throws Exception {
    db = directory.resolve("db");
    out = directory.resolve("out");
    try (Options options = new Options().setCreateIfMissing(true).setEnableBlobFiles(true);
        RocksDB service = RocksDB.open(options, db.toString());
        FlushOptions flush = new FlushOptions()) {
      for (List<String> keys : List.of(List.of("a", "c"), List.of("b", "d"))) {
        for (String key : keys) {
          service.put(bytes(key), bytes("value-" + key));
        }
        service.flush(flush);
      }
    }
    blobs = Samples.files(db, ".blob").get(0);
  }

  private void assertVerifyNamesTheFile() {
    assertThat(ogive("verify", db).ends(3).out()).contains(blobs + " is corrupt");
  }

  @Test
  void verifyFindsAChangeOfAnyByte() throws Exception {
    assertThat(ogive("verify", db).ok().out()).contains(blobs.getFileName() + ": intact, 2 values");
    for (int offset = 0; offset < Files.size(blobs); offset++) {
      Samples.flip(blobs, offset);
      assertVerifyNamesTheFile();
      Samples.flip(blobs, offset);
    }
  }

  @Test
  void verifyFindsAShortOrMissingFile() throws Exception {
    byte[] whole = Files.readAllBytes(blobs);
    for (int length : new int[] {0, 30, 70, whole.length - 32, whole.length - 1}) {
      Files.write(blobs, Arrays.copyOf(whole, length));
      assertVerifyNamesTheFile();
    }
    Files.delete(blobs);
    assertVerifyNamesTheFile();
  }

  @Test
  void verifyTakesCompressedBlobsOfAnotherFamily() throws Exception {
    Path other = directory.resolve("other");
    try (RocksDB service = RocksDB.open(other.toString());
        ColumnFamilyOptions options = new ColumnFamilyOptions();
        FlushOptions flush = new FlushOptions()) {
      options.setEnableBlobFiles(true).setBlobCompressionType(CompressionType.LZ4_COMPRESSION);
      ColumnFamilyHandle family =
          service.createColumnFamily(new ColumnFamilyDescriptor(bytes("f"), options));
      service.put(family, bytes("k"), new byte[200_000]);
      service.flush(flush, family);
    }
    assertThat(ogive("verify", other).ok().out()).contains(".blob: intact, 1 value");
  }

  @Test
  void aDamagedValueIsNeverCopied() throws Exception {
    Samples.flip(blobs, Files.readString(blobs, ISO_8859_1).indexOf("value-c"));

    ogive("get", db, "c").ends(3);
    ogive("import", db, out).ends(3);
    assertThat(out).doesNotExist();
    assertThat(ogive("salvage", db, out).ends(3).out()).contains("after \"b\" and before \"d\"");
    assertThat(ogive("scan", out).ok().out()).isEqualTo("a : value-a\nb : value-b\nd : value-d\n");
  }

  @Test
  void aMissingFileCostsOnlyItsOwnKeys() throws Exception {
    Files.delete(blobs);

    assertThat(ogive("import", db, out).ends(3).err()).contains(blobs.getFileName().toString());
    ogive("salvage", db, out).ends(3);
    assertThat(ogive("scan", out).ok().out()).isEqualTo("b : value-b\nd : value-d\n");
  }
}
