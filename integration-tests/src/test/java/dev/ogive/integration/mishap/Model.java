package dev.ogive.integration.mishap;

import dev.ogive.integration.crash.Step;
import dev.ogive.integration.crash.Step.Kind;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Every state that a store has been in, and how far back the next open may go. A state maps
 * "family/key" to a value. Several can be possible at once, since damage may hide the keys that
 * would tell them apart.
 */
final class Model {
  /** States that a mishap has made acceptable, until a later write is synced. */
  private record Restore(List<TreeMap<String, String>> states, int historyLength) {}

  /** What a family held when it was dropped. */
  private record Drop(int index, String family, TreeMap<String, String> before) {}

  private final List<TreeMap<String, String>> history = new ArrayList<>(List.of(new TreeMap<>()));
  private final List<Restore> restores = new ArrayList<>();
  private final List<Drop> drops = new ArrayList<>();
  private final List<Drop> forgottenDrops = new ArrayList<>();
  private List<TreeMap<String, String>> now = new ArrayList<>(history);
  private List<TreeMap<String, String>> next = List.of();

  private Step lastStep;

  /** The states of another store, in whose log this one's writes land. Null if there is none. */
  private List<TreeMap<String, String>> sharingLog;

  // Indexes into the history.
  private int acknowledged;
  private int synced;
  private int syncedBefore;
  private int syncedAtManifest;
  private int ingested = -1;

  /** The states that the open store may be in. A read removes those that it rules out. */
  List<TreeMap<String, String>> now() {
    return now;
  }

  void begin(Step step) {
    next = new ArrayList<>();
    lastStep = step;
    if (step.edits().isEmpty()) {
      return;
    }
    writeToSharedLog();
    for (TreeMap<String, String> state : now) {
      next.add(after(step, state));
      if (step.kind() == Kind.DROP_FAMILY) {
        drops.add(new Drop(history.size(), step.family(), state));
      }
    }
    if (step.kind() == Kind.INGEST || step.kind() == Kind.INGEST_BY_MOVING) {
      ingested = history.size();
    }
    history.addAll(next);
  }

  private static TreeMap<String, String> after(Step step, TreeMap<String, String> state) {
    TreeMap<String, String> changed = new TreeMap<>(state);
    step.edits().forEach(edit -> edit.applyTo(changed));
    return changed;
  }

  void acknowledge() {
    if (!next.isEmpty()) {
      acknowledged = history.size() - next.size();
      now = next;
    }
  }

  /** A call that threw may have had its effect, or none. */
  void fail() {
    now.addAll(next);
    now = new ArrayList<>(new LinkedHashSet<>(now));
  }

  void sync() {
    if (acknowledged > synced) {
      syncedBefore = synced;
      synced = acknowledged;
    }
  }

  void saveManifest() {
    syncedAtManifest = synced;
  }

  int acknowledged() {
    return acknowledged;
  }

  int synced() {
    return synced;
  }

  /** The sync before the last, unless a manifest has vouched for a later one. */
  int syncedBefore() {
    return Math.max(syncedBefore, syncedAtManifest);
  }

  int syncedAtManifest() {
    return syncedAtManifest;
  }

  boolean hasIngestedSince(int index) {
    return ingested > index;
  }

  List<TreeMap<String, String>> since(int index) {
    return new ArrayList<>(history.subList(index, history.size()));
  }

  void allow(List<TreeMap<String, String>> states) {
    restores.add(new Restore(states, history.size()));
  }

  /** Lets the writes from the present one on follow on from another store's states. */
  void shareLogWith(List<TreeMap<String, String>> states) {
    sharingLog = states;
    writeToSharedLog();
    // The present write may be over, and then the other store's version of it stays.
    sharingLog = Stream.concat(states.stream(), sharingLog.stream()).toList();
  }

  private void writeToSharedLog() {
    if (sharingLog != null && lastStep.kind() == Kind.WRITE) {
      sharingLog = sharingLog.stream().map(state -> after(lastStep, state)).toList();
      allow(sharingLog);
    }
  }

  /** Lets the families that were dropped after some state come back. */
  void forgetDropsSince(int index) {
    drops.stream().filter(drop -> drop.index > index).forEach(forgottenDrops::add);
  }

  /** What an open may show, if it must have every write up to the state at {@code floor}. */
  List<TreeMap<String, String>> allowedAtOpen(int floor) {
    Set<TreeMap<String, String>> allowed = new LinkedHashSet<>(since(floor));
    restores.stream()
        .filter(restore -> restore.historyLength > Math.min(floor, synced))
        .forEach(restore -> allowed.addAll(restore.states));
    for (Drop drop : forgottenDrops) {
      String from = drop.family + "/";
      for (TreeMap<String, String> state : List.copyOf(allowed)) {
        TreeMap<String, String> withFamily = new TreeMap<>(state);
        withFamily.subMap(from, from + "~").clear();
        withFamily.putAll(drop.before.subMap(from, from + "~"));
        allowed.add(withFamily);
      }
    }
    return new ArrayList<>(allowed);
  }

  /** Goes on from what an open found. An undisturbed one has made that durable. */
  void open(List<TreeMap<String, String>> found, boolean undisturbed) {
    now = found;
    sharingLog = null;
    acknowledged = history.size();
    history.addAll(found);
    if (undisturbed) {
      synced = acknowledged;
      syncedBefore = acknowledged;
      syncedAtManifest = acknowledged;
      restores.clear();
      forgottenDrops.clear();
    } else {
      // Files that were restored during this open may show only at the next.
      List.copyOf(restores).forEach(restore -> allow(restore.states));
      allow(List.copyOf(found));
    }
  }
}
