package dev.ogive.internal.background;

import dev.ogive.internal.catalog.Counters;
import dev.ogive.internal.catalog.Lifecycle;
import dev.ogive.internal.manifest.StoreDirectory;
import java.util.concurrent.Executor;

/** Where a store's background work runs, whether it is still wanted, and where it is counted. */
public record Workplace(
    StoreDirectory directory, Lifecycle lifecycle, Executor executor, Counters counters) {}
