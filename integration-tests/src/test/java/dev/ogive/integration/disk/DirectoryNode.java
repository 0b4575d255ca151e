package dev.ogive.integration.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** A directory. Each change since its last sync survives a power loss or not, on its own. */
final class DirectoryNode implements Node {
  /** Takes a node from one name to another, atomically. Either name may be null. */
  private record Change(String from, String to, Node node) {
    void applyTo(Map<String, Node> names) {
      if (from != null) {
        names.remove(from);
      }
      if (to != null) {
        names.put(to, node);
      }
    }
  }

  private final Map<String, Node> entries = new TreeMap<>();
  private final Map<String, Node> durable = new TreeMap<>();
  private final List<Change> unsynced = new ArrayList<>();

  Node get(String name) {
    return entries.get(name);
  }

  List<String> names() {
    return List.copyOf(entries.keySet());
  }

  void change(String from, String to, Node node) {
    Change change = new Change(from, to, node);
    change.applyTo(entries);
    unsynced.add(change);
  }

  void sync() {
    unsynced.forEach(change -> change.applyTo(durable));
    unsynced.clear();
  }

  @Override
  public Node copy(Map<Node, Node> copied) {
    if (!copied.containsKey(this)) {
      DirectoryNode copy = new DirectoryNode();
      copied.put(this, copy);
      entries.forEach((name, node) -> copy.entries.put(name, node.copy(copied)));
      durable.forEach((name, node) -> copy.durable.put(name, node.copy(copied)));
      unsynced.forEach(it -> copy.unsynced.add(new Change(it.from, it.to, it.node.copy(copied))));
    }
    return copied.get(this);
  }

  @Override
  public Node afterPowerLoss(Random random, Map<Node, Node> copied) {
    double[] shares = {0, 0.5, 0.5, 0.8, 1};
    double share = shares[random.nextInt(shares.length)];
    Map<String, Node> names = new TreeMap<>(durable);
    for (Change change : unsynced) {
      if (random.nextDouble() < share) {
        change.applyTo(names);
      }
    }
    DirectoryNode left = new DirectoryNode();
    names.forEach((name, node) -> left.entries.put(name, node.afterPowerLoss(random, copied)));
    left.durable.putAll(left.entries);
    return left;
  }
}
