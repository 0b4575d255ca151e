package dev.ogive.rocksdb;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What the plugin has done since it was opened, and what it holds now.
 *
 * @param served the look-ups answered in Java; each key of a multi-get is one
 * @param fallbacks the look-ups left to RocksDB, for every reason
 * @param tables the live files of the column families that can be served
 * @param indexedTables those of them whose sidecar is in use
 * @param indexBytes heap held by models, translation tables and the files' range tombstones
 * @param filterBytes heap held by filters, with their models
 * @param trackingBytes heap held by the record of unflushed keys and the sample of missed ones
 * @param cacheBytes heap held by decompressed blocks
 * @param sidecarBytes disk held by the sidecars in use
 * @param problems why a family or a file is not served, or a sidecar not saved
 */
public record LearnedStats(
    long served,
    Map<Fallback, Long> fallbacks,
    int tables,
    int indexedTables,
    long indexBytes,
    long filterBytes,
    long trackingBytes,
    long cacheBytes,
    long sidecarBytes,
    List<String> problems) {
  /** Copies the collections. */
  public LearnedStats {
    fallbacks = Collections.unmodifiableMap(new TreeMap<>(fallbacks));
    problems = List.copyOf(problems);
  }

  public long lookups() {
    return served + fallbacks.values().stream().mapToLong(Long::longValue).sum();
  }

  /** The share of look-ups answered in Java, from 0 to 1; 0 before the first. */
  public double servedShare() {
    return served == 0 ? 0 : (double) served / lookups();
  }
}
