package dev.ogive.table.internal.file;

import static dev.ogive.table.KeyShape.number;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.table.ReadMode;
import dev.ogive.table.TableWriter;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.PageCache;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FingerprintTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {10, 20_000})
  void oneChangedByteOfAValueGivesAnotherFingerprint(int valueBytes) {
    int original = fingerprintOf("original", valueBytes, 0);

    assertThat(fingerprintOf("equal", valueBytes, 0)).isEqualTo(original);
    assertThat(fingerprintOf("changed", valueBytes, 1)).isNotEqualTo(original);
  }

  private int fingerprintOf(String name, int valueBytes, int lastByte) {
    Path path = directory.resolve(name);
    try (TableWriter writer = TableWriter.create(path)) {
      byte[] value = new byte[valueBytes];
      writer.put(number(1), value);
      value[valueBytes - 1] = (byte) lastByte;
      writer.put(number(2), value);
      writer.finish();
    }
    TableAccess access = new TableAccess(Disk.local(), ReadMode.MAPPED, new PageCache(0, 1));
    try (Table table = Table.open(path, access, 0)) {
      return table.fingerprint();
    }
  }
}
