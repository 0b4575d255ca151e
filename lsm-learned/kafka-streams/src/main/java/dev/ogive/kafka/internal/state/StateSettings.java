package dev.ogive.kafka.internal.state;

import dev.ogive.SharedResources;
import dev.ogive.kafka.OgiveStores;
import dev.ogive.table.Compression;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * What the Streams configuration means for a store.
 *
 * @param uncommittedMaxBytes for all stores of the instance together
 */
public record StateSettings(
    boolean exactlyOnce,
    boolean transactional,
    boolean positionInChangelog,
    long uncommittedMaxBytes,
    Compression compression,
    Limits limits) {
  private static final String POSITION_IN_CHANGELOG = "__iq.consistency.offset.vector.enabled__";
  private static final String PREFIX = "ogive.";

  private static final ConfigDef OWN_KEYS =
      new ConfigDef()
          .defineInternal(
              OgiveStores.MEMTABLE_BUDGET_BYTES_CONFIG,
              ConfigDef.Type.LONG,
              null,
              ConfigDef.Importance.MEDIUM)
          .defineInternal(
              OgiveStores.CACHE_BYTES_CONFIG, ConfigDef.Type.LONG, null, ConfigDef.Importance.LOW)
          .defineInternal(
              OgiveStores.BACKGROUND_THREADS_CONFIG,
              ConfigDef.Type.INT,
              null,
              ConfigDef.Importance.LOW)
          .defineInternal(
              OgiveStores.COMPRESSION_CONFIG,
              ConfigDef.Type.STRING,
              "none",
              ConfigDef.Importance.LOW);

  /** The shared resources asked for; null where the default holds. */
  record Limits(
      @Nullable Long memtableBudgetBytes,
      @Nullable Long cacheBytes,
      @Nullable Integer backgroundThreads) {

    SharedResources newResources() {
      if (memtableBudgetBytes == null && cacheBytes == null && backgroundThreads == null) {
        return SharedResources.defaults();
      }
      SharedResources.Builder builder = SharedResources.builder();
      set(
          OgiveStores.MEMTABLE_BUDGET_BYTES_CONFIG,
          memtableBudgetBytes,
          builder::memtableBudgetBytes);
      set(OgiveStores.CACHE_BYTES_CONFIG, cacheBytes, builder::cacheBytes);
      set(OgiveStores.BACKGROUND_THREADS_CONFIG, backgroundThreads, builder::backgroundThreads);
      return builder.build();
    }

    private static <T> void set(String key, @Nullable T value, Consumer<T> setter) {
      try {
        if (value != null) {
          setter.accept(value);
        }
      } catch (IllegalArgumentException e) {
        throw new ConfigException(key, value, e.getMessage());
      }
    }
  }

  /** Whether Kafka deletes a task's directory on a dirty close, or if a store has no offset. */
  boolean wipesTasks() {
    return exactlyOnce && !transactional;
  }

  /** Throws a {@link ConfigException} that names a bad setting. */
  public static void check(Map<String, ?> configs) {
    of(configs).limits.newResources();
  }

  static StateSettings of(Map<String, ?> configs) {
    for (String key : configs.keySet()) {
      if (key.startsWith(PREFIX) && !OWN_KEYS.names().contains(key)) {
        throw new ConfigException(
            "Unknown setting " + key + ". Ogive's are " + new TreeSet<>(OWN_KEYS.names()));
      }
    }
    Map<String, Object> own = OWN_KEYS.parse(configs);
    long uncommittedMaxBytes =
        Long.parseLong(kafkas(configs, StreamsConfig.STATESTORE_UNCOMMITTED_MAX_BYTES_CONFIG));
    return new StateSettings(
        kafkas(configs, StreamsConfig.PROCESSING_GUARANTEE_CONFIG)
            .equals(StreamsConfig.EXACTLY_ONCE_V2),
        Boolean.parseBoolean(kafkas(configs, StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG)),
        Boolean.parseBoolean(String.valueOf(configs.get(POSITION_IN_CHANGELOG))),
        uncommittedMaxBytes > 0 ? uncommittedMaxBytes : Long.MAX_VALUE,
        compression(String.valueOf(own.get(OgiveStores.COMPRESSION_CONFIG))),
        new Limits(
            (Long) own.get(OgiveStores.MEMTABLE_BUDGET_BYTES_CONFIG),
            (Long) own.get(OgiveStores.CACHE_BYTES_CONFIG),
            (Integer) own.get(OgiveStores.BACKGROUND_THREADS_CONFIG)));
  }

  /** One of Kafka's own settings, or its default. */
  private static String kafkas(Map<String, ?> configs, String key) {
    Object value = configs.get(key);
    return String.valueOf(
            value != null ? value : StreamsConfig.configDef().defaultValues().get(key))
        .trim();
  }

  private static Compression compression(String name) {
    for (Compression compression : Compression.values()) {
      if (compression.name().equalsIgnoreCase(name)) {
        return compression;
      }
    }
    throw new ConfigException(
        OgiveStores.COMPRESSION_CONFIG, name, "Use one of " + List.of(Compression.values()));
  }
}
