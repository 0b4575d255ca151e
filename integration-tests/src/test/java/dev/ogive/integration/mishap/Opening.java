package dev.ogive.integration.mishap;

import static dev.ogive.integration.Stores.HOME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ogive.Store;
import dev.ogive.StoreOptions;
import dev.ogive.integration.Stores;
import dev.ogive.integration.disk.Outsider;
import dev.ogive.internal.log.LogFormat;
import dev.ogive.internal.manifest.StoreFile;
import dev.ogive.table.OgiveException;
import dev.ogive.table.internal.bytes.Bytes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One open of a store. It must show an allowed state, or refuse for a reason and lose no file. */
final class Opening {
  private final Service service;
  private final Harm harm;
  private final Model model;
  private final boolean powerWasLost;
  private final Map<String, byte[]> before;

  Opening(Service service, boolean powerWasLost) {
    this.service = service;
    this.powerWasLost = powerWasLost;
    harm = service.harm;
    model = service.model;
    before = files();
  }

  private Map<String, byte[]> files() {
    return new Outsider(service.disk()).copyOf(HOME);
  }

  /** Returns null if the store refuses. */
  Store open(StoreOptions.Builder options, boolean readOnly) {
    harm.disturbed = false;
    Store store;
    try {
      store = Stores.open(service.disk(), options.readOnly(readOnly));
    } catch (OgiveException e) {
      if (!harm.mayRefuseOpen()) {
        throw new AssertionError("No damage explains the refusal to open", e);
      }
      assertThat(service.disk().openHandles()).as("left open by a refusal").isEmpty();
      checkFilesAreKept();
      return null;
    }
    List<TreeMap<String, String>> found = model.allowedAtOpen(floor());
    if (isBare(before) || (harm.disturbed && harm.severity != Harm.Severity.NONE && isNew(store))) {
      found.add(new TreeMap<>());
    }
    boolean undisturbed = !harm.disturbed;
    if (undisturbed && !readOnly) {
      harm.keepOnlyTables();
    }
    service.audit(found).readAll(store);
    if (readOnly) {
      store.close();
      checkFilesAreKept();
    } else {
      model.open(found, undisturbed && !harm.disturbed);
    }
    return store;
  }

  private static boolean isBare(Map<String, byte[]> files) {
    return files.keySet().stream().noneMatch(Opening::holdsData);
  }

  /** Whether a mishap during the open has left it a bare directory. */
  private boolean isNew(Store store) {
    return store.stats().tables().isEmpty()
        && files().keySet().stream().allMatch(name -> StoreFile.parse(name) == null);
  }

  private static boolean holdsData(String name) {
    return name.equals("MANIFEST") || StoreFile.parse(name) != null;
  }

  /**
   * The oldest state that the open may show. Damage to a log passes for a power loss where no mark
   * vouches for what it took. The last sync's mark is itself unsynced, so a power loss may leave
   * the one before it or a torn one; and one of two mishaps may hit the mark.
   */
  private int floor() {
    if (harm.logHits == 0) {
      return powerWasLost ? model.synced() : model.acknowledged();
    }
    if (harm.logHits > 1 || (powerWasLost && hasTornMark())) {
      return model.syncedAtManifest();
    }
    return powerWasLost ? model.syncedBefore() : model.synced();
  }

  private boolean hasTornMark() {
    return before.entrySet().stream()
        .filter(it -> it.getKey().endsWith(".log"))
        .anyMatch(it -> isTorn(it.getValue(), StoreFile.parse(it.getKey()).number()));
  }

  private static boolean isTorn(byte[] log, long number) {
    byte[] header = Arrays.copyOf(log, LogFormat.FILE_HEADER_BYTES);
    byte[] mark = Arrays.copyOfRange(header, LogFormat.MARK_OFFSET, header.length);
    byte[] intact = new byte[mark.length];
    LogFormat.seal(intact, 0, Bytes.getLong(mark, Long.BYTES), number, LogFormat.MARK_OFFSET);
    return !Arrays.equals(mark, intact);
  }

  private void checkFilesAreKept() {
    Map<String, byte[]> after = files();
    before.forEach(
        (name, bytes) -> {
          if (!harm.disturbed && holdsData(name) && !Arrays.equals(bytes, after.get(name))) {
            throw new AssertionError("An open that refused or only read has changed " + name);
          }
        });
  }
}
