package dev.ogive.cli.data;

import static java.util.Objects.requireNonNull;

import dev.ogive.internal.log.OperationReader;
import dev.ogive.internal.log.Operations;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.io.Disk;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** The files of a store at one moment, under the names that the commands use. */
public final class StoreImage implements Closeable {
  private final Path path;
  private final dev.ogive.internal.open.StoreImage image;
  private final Manifest manifest;

  /** A table that the manifest lists: either open, or with the reason why not. */
  public record Member(
      String family,
      int level,
      Path path,
      @Nullable Table opened,
      @Nullable OgiveException failure) {
    public Table table() {
      if (failure != null) {
        throw failure;
      }
      return requireNonNull(opened);
    }

    public String name() {
      return String.valueOf(path.getFileName());
    }
  }

  private StoreImage(Path path) throws IOException {
    this.path = path;
    image =
        dev.ogive.internal.open.StoreImage.open(
            new StoreDirectory(Disk.local(), path), Tables.access(Disk.local(), ReadMode.MAPPED));
    manifest = image.manifest();
  }

  public static StoreImage open(Path path) throws IOException {
    return new StoreImage(path);
  }

  /** False once a service has changed the store's tables. */
  public boolean isCurrent() throws IOException {
    return image.isCurrent();
  }

  public List<String> families() {
    return manifest.families().stream().map(Manifest.FamilyEntry::name).toList();
  }

  public int familyId(String name) {
    int index = families().indexOf(FamilyNames.require(path, families(), name));
    return manifest.families().get(index).id();
  }

  /** By family, and in the order in which a look-up tries them. */
  public List<Member> members() {
    return image.tables().stream()
        .map(
            it ->
                new Member(
                    it.family().name(), it.entry().level(), it.path(), it.opened(), it.failure()))
        .toList();
  }

  /** Hands over the writes that are in no table yet, oldest first, and returns their number. */
  public long replayLogs(ObjLongConsumer<OperationReader> sink) throws IOException {
    return image.replayLogs(sink) - manifest.flushedSequence();
  }

  /** The put or the deletion that an operation is. A range deletion is neither. */
  public static Version versionOf(OperationReader operation, long sequence) {
    byte[] bytes = operation.bytes();
    int key = operation.keyOffset();
    int value = operation.valueOffset();
    return Version.of(
        Arrays.copyOfRange(bytes, key, key + operation.keyLength()),
        sequence,
        operation.kind() == Operations.PUT
            ? Arrays.copyOfRange(bytes, value, value + operation.valueLength())
            : null);
  }

  @Override
  public void close() {
    image.close();
  }
}
