package dev.ogive.internal.catalog;

import dev.ogive.internal.manifest.StoreDirectory;
import dev.ogive.internal.misses.MissFile;
import dev.ogive.internal.read.View;
import dev.ogive.table.internal.bytes.MalformedException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Keeps each family's sample of misses in a file, so that filters stay learned after a restart.
 * Losing one costs only memory, so no failure here reaches the caller.
 */
public final class SavedMisses {
  /** While the store runs, a sample is written again once this share of it is new. */
  private static final double SHARE_WORTH_SAVING = 0.25;

  private final StoreDirectory directory;
  private final Catalog catalog;

  public SavedMisses(StoreDirectory directory, Catalog catalog) {
    this.directory = directory;
    this.catalog = catalog;
  }

  /** Reads the samples, and deletes those that are unreadable or that no family has a use for. */
  public synchronized void load() {
    Set<String> unused = new HashSet<>();
    try {
      directory.disk().list(directory.path()).stream()
          .filter(MissFile::isName)
          .forEach(unused::add);
    } catch (IOException e) {
      report("list", e);
    }
    for (Family family : catalog.families()) {
      String name = MissFile.name(family.id());
      if (unused.contains(name) && family.feedback().learns() && restore(family)) {
        unused.remove(name);
      }
    }
    unused.stream().sorted().forEach(name -> directory.discard(directory.path().resolve(name)));
  }

  /** Returns false if the file will never be of use. */
  private boolean restore(Family family) {
    try {
      family.feedback().fitTo(family.view().levels().layout());
      family.feedback().misses.restore(fileOf(family, directory).read());
    } catch (MalformedException e) {
      report("use", e);
      return false;
    } catch (IOException e) {
      report("read", e);
    }
    return true;
  }

  /** Called when a family's new tables are written, before the manifest names them. */
  public void afterTraining(Family family) {
    View view = family.viewIfLive();
    if (view != null) {
      family.feedback().fitTo(view.levels().layout());
      save(family, SHARE_WORTH_SAVING);
    }
  }

  public void beforeClose() {
    catalog.families().forEach(family -> save(family, 0));
  }

  private synchronized void save(Family family, double changedShare) {
    if (!family.feedback().learns()) {
      // Its options may have changed since the store was opened.
      family.feedback().misses.clear();
    }
    if (family.isLive()
        && family.feedback().misses.takeChange(changedShare)
        && !write(family, directory, family.feedback().misses.keys())) {
      family.feedback().misses.markUnsaved();
    }
  }

  /** Gives a checkpoint the samples too. */
  public void copyTo(StoreDirectory target) {
    for (Family family : catalog.families()) {
      List<byte[]> keys = family.feedback().misses.keys();
      if (!keys.isEmpty()) {
        write(family, target, keys);
      }
    }
  }

  public synchronized void dropped(Family family) {
    directory.discard(fileOf(family, directory).path());
  }

  private boolean write(Family family, StoreDirectory directory, List<byte[]> keys) {
    try {
      fileOf(family, directory).write(keys);
      return true;
    } catch (IOException e) {
      report("save", e);
      return false;
    }
  }

  private static MissFile fileOf(Family family, StoreDirectory directory) {
    return new MissFile(directory.disk(), directory.path().resolve(MissFile.name(family.id())));
  }

  private void report(String action, Exception cause) {
    directory.log(Level.DEBUG, "cannot " + action + " a sample of misses: " + cause);
  }
}
