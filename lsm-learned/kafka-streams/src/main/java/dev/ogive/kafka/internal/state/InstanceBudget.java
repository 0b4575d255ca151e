package dev.ogive.kafka.internal.state;

import dev.ogive.SharedResources;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The memory that the stores of one Streams instance share. Kafka hands stores no object for their
 * instance, so it is known by its state directory, which no other instance may use.
 */
final class InstanceBudget {
  private static final Map<Key, InstanceBudget> IN_USE = new HashMap<>();

  final SharedResources resources;

  /**
   * The bytes of uncommitted writes outside transactional mode, where Kafka does not limit them.
   */
  final AtomicLong stagedBytes = new AtomicLong();

  private final Key key;
  private int stores;

  private record Key(@Nullable Path instanceDirectory, StateSettings.Limits limits) {}

  private InstanceBudget(Key key) {
    this.key = key;
    resources = key.limits.newResources();
  }

  static InstanceBudget join(Path taskDirectory, StateSettings.Limits limits) {
    synchronized (IN_USE) {
      InstanceBudget budget =
          IN_USE.computeIfAbsent(new Key(taskDirectory.getParent(), limits), InstanceBudget::new);
      budget.stores++;
      return budget;
    }
  }

  void leave() {
    synchronized (IN_USE) {
      if (--stores == 0) {
        IN_USE.remove(key);
      }
    }
  }
}
