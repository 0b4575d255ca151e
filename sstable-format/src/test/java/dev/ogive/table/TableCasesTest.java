package dev.ogive.table;

import static dev.ogive.table.KeyShape.number;
import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Keys and misuse that have hurt the users of other stores. */
class TableCasesTest {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  @TempDir Path directory;

  @Test
  void prefixOfAllOnesHasNoUpperBound() {
    try (TableReader reader = tableOf("FE", "FF", "FF00", "FF10")) {
      assertThat(keys(reader, KeyRange.prefix(hex("FF")))).containsExactly("FF", "FF00", "FF10");
      assertThat(keys(reader, KeyRange.prefix(hex("FE")).reversed())).containsExactly("FE");
    }
  }

  @Test
  void orderIsUnsigned() {
    try (TableReader reader = tableOf("6E", "96")) {
      assertThat(keys(reader, KeyRange.all().reversed())).containsExactly("96", "6E");
    }
  }

  @Test
  void upperBoundIsExclusive() {
    try (TableReader reader = tableOf("6B657933", "6B65793330", "6B6579333031")) {
      assertThat(keys(reader, KeyRange.between(text(""), text("key30"))))
          .containsExactly("6B657933");
    }
  }

  @Test
  void trailingZerosMakeOtherKeys() {
    try (TableReader reader = tableOf("61", "6100", "610000")) {
      assertThat(reader.get(hex("6100"))).isEqualTo(hex("6100"));
      assertThat(reader.get(hex("61000000"))).isNull();
      assertThat(reader.get(hex(""))).isNull();
      assertThat(keys(reader, KeyRange.from(hex("6100")))).containsExactly("6100", "610000");
    }
  }

  @Test
  void emptyIsNotAbsent() {
    try (TableReader reader = tableOf("")) {
      assertThat(reader.get(hex(""))).isEmpty();
      assertThat(keys(reader, KeyRange.all())).containsExactly("");
    }
  }

  @Test
  void seekStaysWithinTheRange() {
    try (TableReader reader = tableOf("01", "02", "03", "04");
        Cursor forwards = reader.scan(KeyRange.between(hex("02"), hex("04")));
        Cursor backwards = reader.scan(KeyRange.between(hex("02"), hex("04")).reversed())) {
      forwards.seek(hex("00"));
      backwards.seek(hex("04"));
      assertThat(rest(forwards)).containsExactly("02", "03");
      assertThat(rest(backwards)).containsExactly("03", "02");
      forwards.seek(hex("03"));
      assertThat(rest(forwards)).containsExactly("03");
    }
  }

  @Test
  void storesTheLongestKeyAndAHugeValue() {
    byte[] key = new byte[65_536];
    byte[] value = KeyShape.bytes(new Random(1), 64 << 20);
    try (TableWriter writer = TableWriter.create(path())) {
      writer.put(key, value);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> writer.put(new byte[65_537], value))
          .withMessageContaining("65536");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> writer.put(hex("01"), new byte[(256 << 20) + 1]))
          .withMessageContaining("268435456");
      writer.finish();
    }
    for (ReadMode mode : ReadMode.values()) {
      try (TableReader reader = TableReader.open(path(), mode, 0)) {
        assertArrayEquals(value, reader.get(key));
      }
    }
  }

  @Test
  void refusesDisorderByPositionAndGoesOn() {
    try (TableWriter writer = TableWriter.create(path())) {
      writer.put(hex("01"), hex(""));
      writer.put(hex("0280"), hex(""));
      for (String lower : List.of("", "02", "027F", "01FF")) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> writer.put(hex(lower), hex("")))
            .withMessageContaining("Key number 3 sorts before");
      }
      assertThatIllegalArgumentException()
          .isThrownBy(() -> writer.put(hex("0280"), hex("")))
          .withMessageContaining("Key number 3 repeats");
      writer.put(hex("03"), hex(""));
      writer.finish();
      assertThatIllegalStateException().isThrownBy(() -> writer.put(hex("04"), hex("")));
    }
    try (TableReader reader = TableReader.open(path())) {
      assertThat(keys(reader, KeyRange.all())).containsExactly("01", "0280", "03");
    }
  }

  @Test
  void anUnfinishedWriterLeavesNothing() {
    try (TableWriter writer = TableWriter.create(path())) {
      writer.put(hex("01"), new byte[1 << 20]);
      assertThat(path()).doesNotExist();
    }
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void neverOverwrites() throws IOException {
    try (TableWriter writer = TableWriter.create(path())) {
      Files.writeString(path(), "mine");
      assertThatThrownBy(writer::finish).hasMessageContaining("already exists");
    }
    assertThatThrownBy(() -> TableWriter.create(path())).hasMessageContaining("already exists");
    assertThat(directory.toFile().list()).hasSize(1);
    assertThat(path()).hasContent("mine");
  }

  @Test
  void useAfterCloseThrows() {
    TableReader reader = tableOf("01", "02");
    Cursor cursor = reader.scan(KeyRange.all());
    assertThatIllegalStateException().isThrownBy(cursor::key);
    cursor.next();
    reader.close();
    reader.close();
    List<Runnable> calls =
        List.of(
            cursor::next,
            cursor::key,
            cursor::value,
            () -> cursor.seek(hex("")),
            () -> reader.get(hex("01")),
            () -> reader.scan(KeyRange.all()),
            reader::verify,
            reader::keyCount,
            reader::indexBytes,
            reader::filterBytes);
    calls.forEach(call -> assertThatIllegalStateException().isThrownBy(call::run));
  }

  @ParameterizedTest
  @EnumSource
  void closingUnderReadersIsSafe(ReadMode mode) throws InterruptedException {
    writeNumbers(20_000);
    ExecutorService threads = Executors.newFixedThreadPool(4);
    for (int round = 0; round < 10; round++) {
      TableReader reader = TableReader.open(path(), mode, 1 << 16);
      CountDownLatch reading = new CountDownLatch(4);
      List<CompletableFuture<Void>> readers = new ArrayList<>();
      for (int thread = 0; thread < 4; thread++) {
        readers.add(CompletableFuture.runAsync(() -> readForever(reader, reading), threads));
      }
      reading.await();
      reader.close();
      readers.forEach(
          ended -> assertThatThrownBy(ended::join).hasCauseInstanceOf(IllegalStateException.class));
    }
    threads.shutdown();
  }

  private static void readForever(TableReader reader, CountDownLatch reading) {
    reading.countDown();
    while (true) {
      try (Cursor cursor = reader.scan(KeyRange.all())) {
        while (cursor.next()) {
          assertThat(reader.get(cursor.key())).isEqualTo(cursor.value());
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void anInterruptStopsNothing(ReadMode mode) {
    Thread.currentThread().interrupt();
    try {
      writeNumbers(1000);
      try (TableReader reader = TableReader.open(path(), mode, 0)) {
        assertThat(reader.get(number(7))).isEqualTo(number(7));
        assertThat(reader.get(number(999))).isEqualTo(number(999));
      }
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  private void writeNumbers(int count) {
    try (TableWriter writer = TableWriter.create(path())) {
      for (int i = 0; i < count; i++) {
        writer.put(number(i), number(i));
      }
      writer.finish();
    }
  }

  private Path path() {
    return directory.resolve("table");
  }

  private TableReader tableOf(String... hexKeys) {
    try (TableWriter writer = TableWriter.create(path())) {
      for (String key : hexKeys) {
        writer.put(hex(key), hex(key));
      }
      writer.finish();
    }
    return TableReader.open(path());
  }

  private static List<String> keys(TableReader reader, KeyRange range) {
    try (Cursor cursor = reader.scan(range)) {
      return rest(cursor);
    }
  }

  private static List<String> rest(Cursor cursor) {
    List<String> keys = new ArrayList<>();
    while (cursor.next()) {
      keys.add(HEX.formatHex(cursor.key()));
    }
    return keys;
  }

  private static byte[] hex(String digits) {
    return HEX.parseHex(digits);
  }
}
