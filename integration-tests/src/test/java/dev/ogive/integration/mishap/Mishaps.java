package dev.ogive.integration.mishap;

import static dev.ogive.integration.Stores.HOME;

import dev.ogive.integration.disk.Outsider;
import dev.ogive.integration.mishap.Copy.Origin;
import dev.ogive.integration.mishap.Harm.Severity;
import dev.ogive.internal.manifest.StoreFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Does one thing at a time to a store's files, and tells the oracle what may follow from it.
 *
 * <p>An open may lack a write that was synced only where the files are just what a power loss or a
 * deliberate restore could have left:
 *
 * <ul>
 *   <li>All files were put back from a copy, or the manifest from a checkpoint.
 *   <li>A log was put back as it was earlier, and no manifest has been saved since.
 *   <li>The manifest was put back as it was before an ingest or a drop, which only it records.
 *   <li>The directory holds no manifest, table or log, like that of a new store.
 *   <li>A log was damaged and has lost its sync mark too; see {@link Opening}.
 * </ul>
 */
final class Mishaps {
  private enum Action {
    ROT,
    ZERO,
    CUT,
    DELETE,
    SWAP_FOR_COPY,
    SWAP_FOR_NEIGHBOUR,
    FAIL_READS
  }

  private static final List<String> TARGETS =
      List.of("sst", "sst", "sst", "sst", "log", "log", "MANIFEST", "MANIFEST", "LOCK", "");

  private final Service service;
  private final Random random;
  private final Supplier<Copy> copies;
  private final boolean alone;
  private final Harm harm;
  private final Model model;

  /** {@code alone} says that the run has only one mishap, so that less is excused. */
  Mishaps(Service service, Random random, Supplier<Copy> copies, boolean alone) {
    this.service = service;
    this.random = random;
    this.copies = copies;
    this.alone = alone;
    harm = service.harm;
    model = service.model;
  }

  /** Returns what it did. The first word names the kind. */
  String strike() {
    harm.disturbed = true;
    Outsider outsider = new Outsider(service.disk());
    Map<String, byte[]> files = outsider.copyOf(HOME);
    int choice = random.nextInt(20);
    if (choice == 0) {
      service.failNextReads(1 + random.nextInt(12));
      return "read-errors";
    }
    if (choice == 1) {
      return addStray(outsider, files);
    }
    if (choice < 5 || files.isEmpty()) {
      return hitDirectory(outsider);
    }
    List<String> names = List.of();
    while (names.isEmpty()) {
      String ending = pick(TARGETS);
      names = files.keySet().stream().filter(name -> name.endsWith(ending)).toList();
    }
    return hitFile(outsider, pick(names), files);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String hitDirectory(Outsider outsider) {
    harm.add(Severity.LASTING);
    harm.everyTable = true;
    harm.logHits++;
    int how = random.nextInt(7);
    if (how == 0) {
      outsider.remove(HOME);
      return "directory removed";
    }
    Copy copy = copies.get();
    allowRestoreOf(copy);
    if (how < 3) {
      outsider.replaceDirectory(HOME);
    } else if (how == 3) {
      service.disk().names(HOME).forEach(name -> outsider.remove(HOME.resolve(name)));
    }
    boolean inPlace = how > 4;
    if (inPlace && copy.origin() == Origin.TWIN && service.holdsLock()) {
      // A log that is written over with one of the same length goes on taking unsynced writes.
      model.shareLogWith(copy.states());
      // An append that is under way tears the other store's last record.
      model.allow(copy.ifLogIsDamaged());
    }
    if (inPlace) {
      // The store goes on writing its newest table, into what was copied over it.
      service.disk().openHandles().stream()
          .map(path -> StoreFile.parse(path.getFileName().toString()))
          .filter(file -> file != null && file.kind() == StoreFile.Kind.TABLE)
          .max(Comparator.comparingLong(StoreFile::number))
          .ifPresent(file -> harm.tables.add(file.number()));
    }
    copy.files().forEach((name, bytes) -> write(outsider, HOME.resolve(name), bytes, inPlace));
    String verb = how < 3 ? "replaced" : how == 3 ? "emptied and filled" : "copied over";
    return "directory " + verb + " from " + copy.origin() + (inPlace ? " in place" : "");
  }

  private void allowRestoreOf(Copy copy) {
    model.allow(copy.states());
    if (!alone) {
      model.allow(copy.ifLogIsDamaged());
    }
    if (copy.origin() == Origin.BACKUP) {
      // Logs that were begun after the backup may stay, and follow on from it.
      model.allow(model.since(copy.index()));
      model.forgetDropsSince(copy.index());
    }
  }

  private String addStray(Outsider outsider, Map<String, byte[]> present) {
    Copy copy = copies.get();
    List<String> names = new ArrayList<>(copy.files().keySet());
    names.removeIf(name -> present.containsKey(name) || StoreFile.parse(name) == null);
    if (names.isEmpty()) {
      return hitDirectory(outsider);
    }
    String name = pick(names);
    harm.add(Severity.LASTING);
    outsider.replace(HOME.resolve(name), copy.files().get(name));
    return "stray " + name + " from " + copy.origin();
  }

  private String hitFile(Outsider outsider, String name, Map<String, byte[]> files) {
    Path path = HOME.resolve(name);
    byte[] bytes = files.get(name);
    StoreFile numbered = StoreFile.parse(name);
    boolean isLog = name.endsWith(".log");
    Action action = bytes.length == 0 ? Action.DELETE : pick(List.of(Action.values()));
    Copy copy = action == Action.SWAP_FOR_COPY ? copies.get() : null;
    if (copy != null && !copy.files().containsKey(name)) {
      action = Action.ROT;
    }
    int at = bytes.length == 0 ? 0 : position(bytes, isLog);
    boolean inPlace = random.nextBoolean();
    String detail = " at " + at;
    switch (action) {
      case ROT -> outsider.rot(path, at, 1 + random.nextInt(255));
      case ZERO -> {
        int sector = at / 512 * 512;
        Arrays.fill(bytes, sector, Math.min(bytes.length, sector + 512), (byte) 0);
        outsider.writeInPlace(path, bytes);
      }
      case CUT -> outsider.writeInPlace(path, Arrays.copyOf(bytes, at));
      case DELETE -> outsider.remove(path);
      case FAIL_READS -> harm.unreadable.add(name);
      case SWAP_FOR_COPY -> {
        write(outsider, path, copy.files().get(name), inPlace);
        allowSwap(name, copy);
        detail = " from " + copy.origin() + (inPlace ? " in place" : "");
      }
      case SWAP_FOR_NEIGHBOUR -> {
        String other = pick(List.copyOf(files.keySet()));
        write(outsider, path, files.get(other), inPlace);
        detail = " from " + other + (inPlace ? " in place" : "");
      }
    }
    boolean keepsName = action == Action.ROT || action == Action.ZERO || action == Action.CUT;
    if (isLog) {
      harm.logHits++;
      harm.add(Severity.MENDABLE);
      return "log " + name + " " + action + detail;
    }
    if (numbered != null) {
      harm.tables.add(numbered.number());
      harm.tableLost |= !keepsName;
      return "table " + name + " " + action + detail;
    }
    if (name.startsWith("MANIFEST") || (name.equals("LOCK") && service.holdsLock())) {
      boolean gone = action == Action.DELETE || (action == Action.CUT && name.equals("MANIFEST"));
      harm.add(gone ? Severity.MENDABLE : Severity.LASTING);
    }
    return name.split("[.-]", -1)[0] + " " + name + " " + action + detail;
  }

  /** Leaves out the zeros that end a log, and favours a file's two ends. */
  private int position(byte[] bytes, boolean isLog) {
    int length = bytes.length;
    while (isLog && length > 1 && bytes[length - 1] == 0) {
      length--;
    }
    int nearEnd = random.nextInt(Math.min(length, 48));
    return switch (random.nextInt(8)) {
      case 0 -> nearEnd;
      case 1 -> length - 1 - nearEnd;
      default -> random.nextInt(length);
    };
  }

  private void allowSwap(String name, Copy copy) {
    if (name.endsWith(".log") && copy.origin() == Origin.BACKUP) {
      model.allow(model.since(Math.max(copy.index(), model.syncedAtManifest())));
    } else if (name.startsWith("MANIFEST")) {
      model.forgetDropsSince(copy.index());
      if (!alone || copy.origin() == Origin.CHECKPOINT || model.hasIngestedSince(copy.index())) {
        allowRestoreOf(copy);
      }
    }
  }

  private static void write(Outsider outsider, Path file, byte[] bytes, boolean inPlace) {
    if (inPlace) {
      outsider.writeInPlace(file, bytes);
    } else {
      outsider.replace(file, bytes);
    }
  }
}
