package dev.ogive.internal.engine;

import dev.ogive.SharedResources;
import dev.ogive.internal.background.Throttle;
import dev.ogive.internal.write.MemoryBudget;
import dev.ogive.table.internal.page.PageCache;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** What the stores that share a {@link SharedResources} have in common. */
public final class ResourcePool implements SharedResources {
  private static final int IDLE_THREAD_SECONDS = 5;
  private static final AtomicInteger THREADS_STARTED = new AtomicInteger();

  final MemoryBudget<Throttle> budget;
  final PageCache cache;
  final Executor executor;

  private static final class ProcessWide {
    static final SharedResources INSTANCE = SharedResources.builder().build();
  }

  public ResourcePool(long budgetBytes, long cacheBytes, int maxOpenFiles, Executor executor) {
    budget = new MemoryBudget<>(budgetBytes);
    cache = new PageCache(cacheBytes, maxOpenFiles);
    this.executor = executor;
  }

  public static SharedResources processWide() {
    return ProcessWide.INSTANCE;
  }

  public static Executor daemonThreads(int count) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            count,
            count,
            IDLE_THREAD_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              String name = "ogive-background-" + THREADS_STARTED.incrementAndGet();
              Thread thread = new Thread(null, task, name, 0, false);
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  static ResourcePool of(SharedResources resources) {
    if (resources instanceof ResourcePool pool) {
      return pool;
    }
    throw new IllegalArgumentException("Resources must come from SharedResources.builder()");
  }

  @Override
  public long memtableBytes() {
    return budget.usedBytes();
  }

  @Override
  public long cacheBytes() {
    return cache.sizeBytes();
  }
}
