package dev.ogive.internal.write;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Counts the memtables of many stores against one limit. When those that still take writes reach
 * two thirds of it, the largest is sealed and flushed in the background. When all together pass it,
 * writers wait.
 *
 * @param <S> what stands for a store
 */
public final class MemoryBudget<S> {
  private final long limitBytes;
  private final List<S> stores = new ArrayList<>();
  private long activeBytes;
  private long sealedBytes;

  /** Every write reads this, so it changes only when its value does. */
  private volatile boolean pressed;

  public MemoryBudget(long limitBytes) {
    this.limitBytes = limitBytes;
  }

  public synchronized void join(S store) {
    stores.add(store);
  }

  public synchronized void leave(S store) {
    stores.remove(store);
  }

  public synchronized void charge(long active, long sealed) {
    activeBytes += active;
    sealedBytes += sealed;
    if (pressed != (wantsSeal() || isExceeded())) {
      pressed = !pressed;
    }
  }

  public boolean isPressed() {
    return pressed;
  }

  public synchronized boolean wantsSeal() {
    return activeBytes > limitBytes / 3 * 2;
  }

  public synchronized boolean isExceeded() {
    return usedBytes() > limitBytes;
  }

  public synchronized long usedBytes() {
    return activeBytes + sealedBytes;
  }

  public synchronized long fairShareBytes() {
    return limitBytes / Math.max(1, stores.size());
  }

  /** The store with the most of something, or null if none has any. */
  public synchronized @Nullable S largestBy(ToLongFunction<S> bytes) {
    S largest = null;
    long most = 0;
    for (S store : stores) {
      long amount = bytes.applyAsLong(store);
      if (amount > most) {
        largest = store;
        most = amount;
      }
    }
    return largest;
  }
}
