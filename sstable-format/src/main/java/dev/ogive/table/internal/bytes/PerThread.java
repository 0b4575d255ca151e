package dev.ogive.table.internal.bytes;

import java.lang.ref.WeakReference;
import java.util.function.Supplier;

/**
 * An object that each thread reuses, so that a get need allocate nothing. It is held weakly: an
 * idle thread then keeps neither its memory nor this library's class loader.
 */
public final class PerThread<T> {
  @SuppressWarnings("ThreadLocalUsage") // Every PerThread is a constant.
  private final ThreadLocal<WeakReference<T>> references = new ThreadLocal<>();

  private final Supplier<T> factory;

  public PerThread(Supplier<T> factory) {
    this.factory = factory;
  }

  public T get() {
    WeakReference<T> reference = references.get();
    T object = reference == null ? null : reference.get();
    if (object == null) {
      object = factory.get();
      references.set(new WeakReference<>(object));
    }
    return object;
  }
}
