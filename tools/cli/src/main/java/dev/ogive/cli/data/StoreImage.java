package dev.ogive.cli.data;

import static java.util.Objects.requireNonNull;

import dev.ogive.internal.log.LogReader;
import dev.ogive.internal.log.LogReplay;
import dev.ogive.internal.log.OperationReader;
import dev.ogive.internal.log.Operations;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.CorruptionException;
import dev.ogive.table.ForeignFileException;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.io.ReadableFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The files of a store at one moment, held open so that a running service may replace them. A table
 * that will not open is listed with its failure.
 */
public final class StoreImage implements Closeable {
  private static final int ATTEMPTS = 100;

  private final StoreDirectory directory;
  private final Manifest manifest;
  private final List<Member> members = new ArrayList<>();
  private final Map<StoreFile, ReadableFile> logs = new LinkedHashMap<>();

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

  private StoreImage(StoreDirectory directory) throws IOException {
    this.directory = directory;
    manifest = directory.readManifest();
  }

  public static StoreImage open(Path path) throws IOException {
    StoreDirectory directory = new StoreDirectory(Disk.local(), path);
    if (!Files.exists(directory.manifestPath())) {
      throw new CorruptionException(directory.manifestPath(), "manifest", 0, "the file is missing");
    }
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      StoreImage image = new StoreImage(directory);
      boolean whole = false;
      try {
        whole = image.openFiles();
        if (whole) {
          return image;
        }
      } finally {
        if (!whole) {
          image.close();
        }
      }
    }
    throw new OgiveException("The files of " + path + " kept changing; try again");
  }

  /** Returns false if a service moved on meanwhile. It deletes files only after a new manifest. */
  private boolean openFiles() throws IOException {
    try {
      for (StoreFile file : directory.files()) {
        if (file.kind() == StoreFile.Kind.LOG && file.number() >= manifest.firstLog()) {
          logs.put(file, Disk.local().open(directory.resolve(file)));
        }
      }
    } catch (IOException e) {
      if (isCurrent()) {
        throw e;
      }
    }
    if (directory.readManifest().firstLog() != manifest.firstLog()) {
      return false;
    }
    for (Manifest.FamilyEntry family : manifest.families()) {
      family.tables().forEach(table -> members.add(open(family, table)));
    }
    return members.stream().allMatch(member -> member.failure == null) || isCurrent();
  }

  private Member open(Manifest.FamilyEntry family, Manifest.TableEntry entry) {
    Path path =
        directory.resolve(StoreFile.table(entry.number(), family.id(), entry.sequenceBase()));
    try {
      if (!Files.exists(path)) {
        throw new CorruptionException(path, "table", 0, "the manifest lists it, but it is missing");
      }
      Table table = Tables.open(path, entry.sequenceBase());
      if (table.fileBytes() != entry.fileBytes()) {
        table.close();
        throw new CorruptionException(
            path, "table", 0, "the manifest lists it with " + entry.fileBytes() + " bytes");
      }
      return new Member(family.name(), entry.level(), path, table, null);
    } catch (ForeignFileException e) {
      OgiveException damage = new CorruptionException(path, "header", 0, "it is not a table", e);
      return new Member(family.name(), entry.level(), path, null, damage);
    } catch (OgiveException e) {
      return new Member(family.name(), entry.level(), path, null, e);
    }
  }

  /** False once a service has changed the store's tables. */
  public boolean isCurrent() throws IOException {
    return manifest.equals(directory.readManifest());
  }

  public List<String> families() {
    return manifest.families().stream().map(Manifest.FamilyEntry::name).toList();
  }

  public int familyId(String name) {
    int index = families().indexOf(FamilyNames.require(directory.path(), families(), name));
    return manifest.families().get(index).id();
  }

  /** By family, and in the order in which a look-up tries them. */
  public List<Member> members() {
    return List.copyOf(members);
  }

  /** Hands over the writes that are in no table yet, oldest first, and returns their number. */
  public long replayLogs(ObjLongConsumer<OperationReader> sink) throws IOException {
    List<LogReader> readers = new ArrayList<>();
    for (Map.Entry<StoreFile, ReadableFile> log : logs.entrySet()) {
      readers.add(
          new LogReader(log.getValue(), directory.resolve(log.getKey()), log.getKey().number()));
    }
    LogReplay replay = new LogReplay(readers, manifest.flushedSequence());
    while (replay.hasNextLog()) {
      replay.replayNextLog(sink);
    }
    return replay.lastSequence() - manifest.flushedSequence();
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
  public void close() throws IOException {
    members.stream().map(Member::opened).filter(Objects::nonNull).forEach(Table::close);
    for (ReadableFile log : logs.values()) {
      log.close();
    }
  }
}
