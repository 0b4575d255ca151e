package dev.ogive.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Damage gives a corruption error or the right answer, and verify always finds it. */
class TableDamageTest {
  @TempDir Path directory;
  private final NavigableMap<byte[], byte[]> expected = new TreeMap<>(Arrays::compareUnsigned);

  private Path write(Compression compression, int pageBytes) {
    Random random = new Random(3);
    for (byte[] key : KeyShape.LOGNORMAL.sorted(60, 3)) {
      expected.put(key, KeyShape.text("value ".repeat(random.nextInt(6))));
    }
    expected.put(KeyShape.number(1_000_000_000), new byte[17_000]);
    Path path = directory.resolve("table");
    TableOptions options =
        TableOptions.builder()
            .pageBytes(pageBytes)
            .pointIndex(true)
            .compression(compression)
            .build();
    try (TableWriter writer = TableWriter.create(path, options)) {
      expected.forEach(writer::put);
      writer.finish();
    }
    return path;
  }

  @ParameterizedTest
  @CsvSource({"MAPPED,256", "POSITIONAL,65536"})
  @Tag("slow")
  void anyChangedByteOfAnUncompressedTableIsCaught(ReadMode mode, int pageBytes)
      throws IOException {
    anyChangedByteIsCaught(Compression.NONE, mode, pageBytes);
  }

  @ParameterizedTest
  @CsvSource({"LZ4,POSITIONAL,256", "ZSTD,MAPPED,256"})
  void anyChangedByteIsCaught(Compression compression, ReadMode mode, int pageBytes)
      throws IOException {
    Path path = write(compression, pageBytes);
    byte[] original = Files.readAllBytes(path);
    Random random = new Random(4);
    Set<String> parts = new HashSet<>();
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      for (int at = 0; at < original.length; at++) {
        file.seek(at);
        file.write(original[at] ^ (1 + random.nextInt(255)));
        String message =
            assertThrows(CorruptionException.class, () -> readThenVerify(path, mode), "at " + at)
                .getMessage();
        parts.add(message.replaceAll(".* is corrupt: (\\D*?)( \\d+)? at offset.*", "$1"));
        file.seek(at);
        file.write(original[at]);
      }
    }
    assertThat(parts.remove("point index")).isEqualTo(compression == Compression.NONE);
    assertThat(parts)
        .containsExactlyInAnyOrder(
            "header",
            "large value",
            "data page",
            "model",
            "translation table",
            "filter",
            "range tombstones",
            "properties",
            "section directory and footer",
            "footer");
  }

  private void readThenVerify(Path path, ReadMode mode) {
    try (TableReader reader = TableReader.open(path, mode, 1 << 20)) {
      expected.forEach(
          (key, value) -> unlessCorrupt(() -> assertArrayEquals(value, reader.get(key))));
      unlessCorrupt(() -> assertScan(expected, reader.scan(KeyRange.all())));
      unlessCorrupt(
          () -> assertScan(expected.descendingMap(), reader.scan(KeyRange.all().reversed())));
      reader.verify();
    }
  }

  private static boolean unlessCorrupt(Runnable check) {
    try {
      check.run();
      return true;
    } catch (CorruptionException allowed) {
      return false;
    }
  }

  private static void assertScan(Map<byte[], byte[]> entries, Cursor cursor) {
    entries.forEach(
        (key, value) -> {
          assertTrue(cursor.next());
          assertArrayEquals(key, cursor.key());
          assertArrayEquals(value, cursor.value());
        });
    assertFalse(cursor.next());
  }

  @Test
  void anyTruncationIsCorruption() throws IOException {
    Path path = write(Compression.LZ4, 256);
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      for (long length = file.length() - 1; length >= 0; length--) {
        file.setLength(length);
        assertThrows(CorruptionException.class, () -> TableReader.open(path), "at " + length);
      }
    }
  }

  @Test
  void aScanThatMetDamageNeverLooksFinished() throws IOException {
    Path path = write(Compression.NONE, 256);
    byte[] bytes = Files.readAllBytes(path);
    bytes[17_000 + 900] ^= 1;
    Files.write(path, bytes);
    try (TableReader reader = TableReader.open(path);
        Cursor cursor = reader.scan(KeyRange.all())) {
      assertTrue(cursor.next());
      assertThrows(CorruptionException.class, () -> drain(cursor));
      assertThrows(CorruptionException.class, cursor::next);
    }
  }

  private static void drain(Cursor cursor) {
    while (cursor.next()) {
      cursor.key();
    }
  }

  @Test
  void foreignAndTooNewAreNotCorruption() throws IOException {
    Path text =
        Files.writeString(directory.resolve("notes"), "not a table, but long enough ".repeat(3));
    assertThatThrownBy(() -> TableReader.open(text)).isInstanceOf(ForeignFileException.class);

    Path path = write(Compression.NONE, 256);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(path)).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(8, 3);
    CRC32C crc = new CRC32C();
    crc.update(bytes.array(), 0, 12);
    bytes.putInt(12, (int) crc.getValue());
    Files.write(path, bytes.array());
    assertThatThrownBy(() -> TableReader.open(path))
        .isInstanceOf(UnsupportedFormatException.class)
        .hasMessageContaining("version 3");
  }
}
