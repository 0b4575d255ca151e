package dev.ogive.integration.crash;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The contents that a store may have now, after a kill, and after a power loss. */
final class Promises {
  private TreeMap<String, String> current = new TreeMap<>();

  /** The present contents, and those of writes that are under way or of unknown outcome. */
  final List<Map<String, String>> afterKill = new ArrayList<>(List.of(current));

  /** The contents at the last sync, and after each write since. */
  final List<Map<String, String>> afterPowerLoss = new ArrayList<>(List.of(current));

  Map<String, String> current() {
    return current;
  }

  /** Returns the contents that the step leads to. */
  TreeMap<String, String> begin(Step step) {
    if (step.edits().isEmpty()) {
      return current;
    }
    TreeMap<String, String> next = new TreeMap<>(current);
    step.edits().forEach(edit -> edit.applyTo(next));
    afterKill.add(next);
    afterPowerLoss.add(next);
    return next;
  }

  void observed(TreeMap<String, String> contents) {
    current = contents;
  }

  void acknowledged(TreeMap<String, String> contents) {
    current = contents;
    afterKill.clear();
    afterKill.add(current);
  }

  void synced() {
    afterPowerLoss.clear();
    afterPowerLoss.addAll(afterKill);
  }

  static void check(String what, Map<String, String> found, List<Map<String, String>> allowed) {
    if (!allowed.contains(found)) {
      throw new AssertionError(
          "%s is none of the %d allowed states. It differs from the oldest at %s, and from the newest at %s"
              .formatted(
                  what,
                  allowed.size(),
                  differences(found, allowed.get(0)),
                  differences(found, allowed.get(allowed.size() - 1))));
    }
  }

  private static List<String> differences(Map<String, String> a, Map<String, String> b) {
    Map<String, String> all = new TreeMap<>(a);
    all.putAll(b);
    return all.keySet().stream()
        .filter(key -> !a.containsKey(key) || !a.get(key).equals(b.get(key)))
        .limit(8)
        .toList();
  }
}
