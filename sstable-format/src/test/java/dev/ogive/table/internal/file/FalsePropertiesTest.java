package dev.ogive.table.internal.file;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import dev.ogive.table.TableReader;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.PageCache;
import dev.ogive.table.internal.write.TableBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scans trust these properties to tell whether a key has other versions. */
class FalsePropertiesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"1, 2, the key count", "10, 1, the largest sequence"})
  void verifyNamesAPropertyThatHidesVersions(int field, byte lie, String name) throws IOException {
    Path path = directory.resolve("table");
    try (TableBuilder builder =
        new TableBuilder(Disk.local(), path, TableOptions.defaults(), List.of())) {
      builder.add(new byte[] {'k'}, 2, new byte[] {2});
      builder.add(new byte[] {'k'}, 1, new byte[] {1});
      builder.finish();
    }
    overwriteProperty(path, field, lie);

    try (TableReader reader = TableReader.open(path)) {
      assertThatThrownBy(reader::verify)
          .isInstanceOf(CorruptionException.class)
          .hasMessageContaining(name);
    }
  }

  private static void overwriteProperty(Path path, int at, byte value) throws IOException {
    TableAccess access = new TableAccess(Disk.local(), ReadMode.MAPPED, new PageCache(0, 1));
    TableLayout layout;
    try (Table table = Table.open(path, access, 0)) {
      layout = table.layout();
    }
    byte[] file = Files.readAllBytes(path);
    Section old = layout.section(Section.PROPERTIES);
    int start = (int) old.offset();
    file[start + at] = value;
    int checksum = Bytes.checksum(file, start, start + old.length());
    List<Section> sections = new ArrayList<>(layout.sections());
    sections.set(
        sections.indexOf(old), new Section(old.type(), true, start, old.length(), checksum));
    byte[] end = TableLayout.directoryAndFooter(layout.dataEnd(), sections);
    System.arraycopy(end, 0, file, file.length - end.length, end.length);
    Files.write(path, file);
  }
}
