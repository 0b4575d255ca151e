package dev.ogive.cli.data;

import dev.ogive.Store;
import dev.ogive.cli.terminal.Terminal;
import dev.ogive.cli.text.Escapes;
import dev.ogive.cli.text.Units;
import dev.ogive.table.KeyRange;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The newest point entry of each key in one table, unless that is a deletion. */
final class FileSource implements EntrySource {
  private final Path path;
  private final TableFile file;
  private final Terminal terminal;

  FileSource(Path path, TableFile file, Terminal terminal) {
    this.path = path;
    this.file = file;
    this.terminal = terminal;
  }

  @Override
  public List<String> families() {
    return List.of(Store.DEFAULT_FAMILY);
  }

  @Override
  public byte @Nullable [] get(String family, byte[] key) {
    List<byte[]> found = new ArrayList<>();
    scan(
        family, KeyRange.between(key, Bytes.successor(key)), (k, value) -> !found.add(value.get()));
    return found.isEmpty() ? null : found.get(0);
  }

  @Override
  public void scan(String family, KeyRange range, Visitor visitor) {
    FamilyNames.require(path, families(), family);
    if (file.rangeTombstones() > 0) {
      terminal.note(
          path
              + ": its "
              + Units.count(file.rangeTombstones(), "range deletion")
              + " may cover these point entries.");
    }
    Newest newest = new Newest(visitor, range.isReversed());
    file.scan(range, newest);
    newest.finish();
  }

  @Override
  public void close() {
    file.close();
  }

  /**
   * Passes on each key's newest version. In a reversed scan that comes last, so it is held back
   * until the next key appears.
   */
  private final class Newest implements Predicate<Version> {
    private final Visitor visitor;
    private final boolean reversed;
    private @Nullable Version last;
    private boolean wanted = true;

    Newest(Visitor visitor, boolean reversed) {
      this.visitor = visitor;
      this.reversed = reversed;
    }

    @Override
    public boolean test(Version version) {
      if (last == null || !Arrays.equals(last.key(), version.key())) {
        emit(reversed ? last : version);
      }
      last = version;
      return wanted;
    }

    void finish() {
      emit(reversed && wanted ? last : null);
    }

    private void emit(@Nullable Version version) {
      if (version == null || version.kind().isDeletion()) {
        return;
      }
      if (!version.isValue()) {
        throw new OgiveException(
            path
                + ": the key "
                + Escapes.show(version.key())
                + " holds no plain value ("
                + version.kindName()
                + "). Read the whole directory, or see the raw entries with `ogive dump --versions`");
      }
      wanted = visitor.visit(version.key(), version::value);
    }
  }
}
