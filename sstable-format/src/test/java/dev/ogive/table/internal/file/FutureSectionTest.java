package dev.ogive.table.internal.file;

import static dev.ogive.table.KeyShape.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ogive.table.CorruptionException;
import dev.ogive.table.TableReader;
import dev.ogive.table.TableWriter;
import dev.ogive.table.UnsupportedFormatException;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.Bytes;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables with a section that only a later release knows. */
class FutureSectionTest {
  @TempDir Path directory;

  @Test
  void anOptionalOneIsSkipped() throws IOException {
    try (TableReader reader = TableReader.open(withSection(false, 0))) {
      reader.verify();
      assertThat(reader.get(text("key"))).isEqualTo(text("value"));
    }
  }

  @Test
  void anOptionalOneIsStillVerified() throws IOException {
    try (TableReader reader = TableReader.open(withSection(false, 1))) {
      assertThatThrownBy(reader::verify)
          .isInstanceOf(CorruptionException.class)
          .hasMessageContaining("section type 77");
    }
  }

  @Test
  void aRequiredOneIsRefusedAsTooNew() throws IOException {
    Path path = withSection(true, 0);
    assertThatThrownBy(() -> TableReader.open(path))
        .isInstanceOf(UnsupportedFormatException.class)
        .hasMessageContaining("section type 77");
  }

  private Path withSection(boolean required, int checksumError) throws IOException {
    Path path = directory.resolve("table");
    try (TableWriter writer = TableWriter.create(path)) {
      writer.put(text("key"), text("value"));
      writer.finish();
    }
    TableLayout layout;
    try (ReadableFile file = Disk.local().open(path)) {
      layout = TableLayout.read(path, file);
    }
    List<Section> sections = new ArrayList<>(layout.sections());
    Section last = sections.get(sections.size() - 1);
    byte[] content = text("from the future");
    int checksum = Bytes.checksum(content, 0, content.length) + checksumError;
    sections.add(
        new Section(77, required, last.offset() + last.length(), content.length, checksum));
    byte[] end = TableLayout.directoryAndFooter(layout.dataEnd(), sections);

    ByteSink out = new ByteSink();
    out.put(Files.readAllBytes(path), 0, (int) last.offset() + last.length());
    out.put(content, 0, content.length);
    out.put(end, 0, end.length);
    return Files.write(path, out.toArray());
  }
}
