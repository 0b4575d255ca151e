package dev.ogive.internal.inspect;

import dev.ogive.StoreOptions;
import dev.ogive.internal.manifest.Manifest;
import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.open.ListedTable;
import dev.ogive.internal.open.StoreImage;
import dev.ogive.table.OgiveException;
import dev.ogive.table.ReadMode;
import dev.ogive.table.TableOptions;
import dev.ogive.table.internal.file.Table;
import dev.ogive.table.internal.file.TableAccess;
import dev.ogive.table.internal.file.WrittenOptions;
import dev.ogive.table.internal.io.Disk;
import dev.ogive.table.internal.page.PageCache;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The tables and logs of a store at one moment. A table that will not open is listed as such. */
public final class InspectedStore implements AutoCloseable {
  private static final TableAccess ACCESS =
      new TableAccess(
          Disk.local(), ReadMode.MAPPED, new PageCache(8 << 20, 16), TableAccess.Deletion.POSSIBLE);

  private final StoreImage image;

  /** A table that the manifest lists. */
  public static final class Member {
    private final ListedTable listed;

    private Member(ListedTable listed) {
      this.listed = listed;
    }

    public String family() {
      return listed.family().name();
    }

    public int level() {
      return listed.entry().level();
    }

    public Path path() {
      return listed.path();
    }

    public String name() {
      return listed.file().name();
    }

    /** Throws the reason if the table would not open. */
    public Table table() {
      return listed.table();
    }
  }

  private InspectedStore(StoreImage image) {
    this.image = image;
  }

  public static InspectedStore open(Path path) throws IOException {
    return new InspectedStore(StoreImage.open(new StoreDirectory(Disk.local(), path), ACCESS));
  }

  public static Path manifestOf(Path store) {
    return new StoreDirectory(Disk.local(), store).manifestPath();
  }

  /** Whether a directory has files with the names of tables or logs, as RocksDB's has too. */
  public static boolean hasNumberedFiles(Path directory) throws IOException {
    return !new StoreDirectory(Disk.local(), directory).files().isEmpty();
  }

  /**
   * A store saves no options, and any tool that writes may flush and compact. So that it undoes
   * nothing that the owner chose, each family's options are read off its largest table. Where there
   * is no store yet, these are the defaults.
   */
  public static StoreOptions.Builder presentOptions(Path store) {
    StoreOptions.Builder options = StoreOptions.builder();
    StoreDirectory directory = new StoreDirectory(Disk.local(), store.toAbsolutePath());
    try {
      for (Manifest.FamilyEntry family : directory.readManifest().families()) {
        family.tables().stream()
            .sorted(Comparator.comparingLong(table -> -table.fileBytes()))
            .map(table -> optionsOf(directory.resolve(family.fileOf(table))))
            .filter(Objects::nonNull)
            .findFirst()
            .ifPresent(written -> options.table(family.name(), written));
      }
    } catch (IOException | OgiveException e) {
      // Opening the store names the cause.
    }
    return options;
  }

  /** Null for a table that is damaged or has just been replaced. */
  private static @Nullable TableOptions optionsOf(Path file) {
    try (Table table = Table.open(file, ACCESS, 0)) {
      return WrittenOptions.of(table.properties());
    } catch (OgiveException e) {
      return null;
    }
  }

  /** Oldest first. */
  public List<String> families() {
    return image.manifest().families().stream().map(Manifest.FamilyEntry::name).toList();
  }

  /** By family, and in the order in which a look-up tries them. */
  public List<Member> members() {
    return image.tables().stream().map(Member::new).toList();
  }

  /**
   * Checks the logs as recovery would, and counts the writes that are in no table. Call it once.
   */
  public long checkLogs() throws IOException {
    return image.replayLogs((operation, sequence) -> {}) - image.manifest().flushedSequence();
  }

  /** False once a writer has changed the manifest. */
  public boolean isCurrent() throws IOException {
    return image.isCurrent();
  }

  @Override
  public void close() {
    image.close();
  }
}
