package dev.ogive.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Counts the memtables of many stores against one limit. When those that still take writes reach
 * two thirds of it, the largest is sealed and flushed in the background. When all together pass it,
 * writers wait.
 */
final class MemoryBudget {
  private final long limitBytes;
  private final List<Engine> stores = new ArrayList<>();
  private long activeBytes;
  private long sealedBytes;

  /** Every write reads this, so it changes only when its value does. */
  private volatile boolean pressed;

  MemoryBudget(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  synchronized void join(Engine store) {
    stores.add(store);
  }

  synchronized void leave(Engine store) {
    stores.remove(store);
  }

  synchronized void charge(long active, long sealed) {
    activeBytes += active;
    sealedBytes += sealed;
    if (pressed != (wantsSeal() || isExceeded())) {
      pressed = !pressed;
    }
  }

  boolean isPressed() {
    return pressed;
  }

  synchronized boolean wantsSeal() {
    return activeBytes > limitBytes / 3 * 2;
  }

  synchronized boolean isExceeded() {
    return usedBytes() > limitBytes;
  }

  synchronized long usedBytes() {
    return activeBytes + sealedBytes;
  }

  synchronized long fairShareBytes() {
    return limitBytes / Math.max(1, stores.size());
  }

  /** The store with the most of something, or null if none has any. */
  synchronized @Nullable Engine largestBy(ToLongFunction<Engine> bytes) {
    Engine largest = null;
    long most = 0;
    for (Engine store : stores) {
      long amount = bytes.applyAsLong(store);
      if (amount > most) {
        largest = store;
        most = amount;
      }
    }
    return largest;
  }
}
