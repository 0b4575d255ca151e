package dev.ogive.table.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.KeyShape;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableGets;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableWriter;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.entry.Lookup;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A point index that is wrong under right checksums either fails to verify or does no harm. */
class FalsePointIndexTest {
  private static final int ENTRY_BYTES = 12;
  private static final int FOOTER_BYTES = 24;
  private static final byte[] VALUE = KeyShape.text("the value of each key");

  private final Random random = new Random(1);
  private final List<byte[]> keys =
      Stream.generate(() -> KeyShape.bytes(random, 16))
          .limit(8)
          .sorted(Arrays::compareUnsigned)
          .toList();

  @TempDir Path directory;

  @Test
  void noChangeToItBothVerifiesAndMisleads() throws IOException {
    Path path = directory.resolve("table");
    try (TableWriter writer =
        TableWriter.create(path, TableOptions.builder().pointIndex(true).build())) {
      keys.forEach(key -> writer.put(key, VALUE));
      writer.finish();
    }
    byte[] original = Files.readAllBytes(path);
    List<Section> sections;
    try (Table table = open(path)) {
      sections = table.layout().sections();
    }
    Section index =
        sections.stream().filter(it -> it.type() == Section.POINT_INDEX).findAny().orElseThrow();

    int refused = 0;
    int harmless = 0;
    for (int at = 0; at < index.length(); at++) {
      for (int change : new int[] {1, 0x18, 0xF0}) {
        byte[] forged = original.clone();
        forged[(int) index.offset() + at] ^= (byte) change;
        repairChecksums(forged, index, sections);
        try (Table table = open(Files.write(path, forged))) {
          table.verify();
          assertAnswersRight(table);
          harmless++;
        } catch (CorruptionException e) {
          assertThat(e).hasMessageContaining("point index");
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(index.length());
    assertThat(harmless).as("changes to unused bits").isPositive();
  }

  private void assertAnswersRight(Table table) {
    for (byte[] key : keys) {
      assertArrayEquals(VALUE, TableGets.get(table, key, 0, 0));
      Lookup lookup = Lookup.into(ByteBuffer.allocate(0), key);
      table.get(lookup, 0);
      assertEquals(VALUE.length, lookup.length());
      assertNull(TableGets.byPointIndex(table, Arrays.copyOf(key, Long.BYTES)));
    }
  }

  private static void repairChecksums(byte[] file, Section changed, List<Section> sections) {
    int footer = file.length - FOOTER_BYTES;
    int entries = footer - ENTRY_BYTES * sections.size();
    int from = (int) changed.offset();
    int entry = entries + ENTRY_BYTES * sections.indexOf(changed);
    Bytes.putInt(file, entry + 8, Bytes.checksum(file, from, from + changed.length()));
    Bytes.putInt(file, footer + 12, Bytes.checksum(file, entries, footer + 12));
  }

  private static Table open(Path path) {
    return Table.open(path, new TableAccess(Disk.local(), ReadMode.MAPPED, new PageCache(0, 1)), 0);
  }
}
