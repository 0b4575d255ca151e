package dev.ogive.kafka;

import dev.ogive.kafka.internal.state.StateSettings;
import dev.ogive.kafka.internal.stores.Retention;
import dev.ogive.kafka.internal.stores.Suppliers;
import dev.ogive.kafka.internal.stores.WindowSpec;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.state.DslKeyValueParams;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.DslStoreSuppliers;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;

/**
 * Puts the stores of a DSL topology in Ogive:
 *
 * <pre>dsl.store.suppliers.class=dev.ogive.kafka.OgiveDslStoreSuppliers</pre>
 *
 * <p>For a single operator, pass an instance to {@code Materialized.withStoreType}. The settings
 * are listed in {@link OgiveStores}.
 */
public final class OgiveDslStoreSuppliers implements DslStoreSuppliers {
  /** Kafka calls this for the class named in its configuration. */
  public OgiveDslStoreSuppliers() {}

  /** Refuses a bad {@code ogive.} setting before any task starts. */
  @Override
  public void configure(Map<String, ?> configs) {
    StateSettings.check(configs);
  }

  @Override
  public KeyValueBytesStoreSupplier keyValueStore(DslKeyValueParams params) {
    return Suppliers.keyValue(params.name(), params.dslStoreFormat());
  }

  @Override
  public WindowBytesStoreSupplier windowStore(DslWindowParams params) {
    long windowMs = Retention.millis("windowSize", params.windowSize());
    Retention retention = Retention.of(params.retentionPeriod());
    if (emitsOnClose(params.emitStrategy())) {
      retention = retention.indexedBy(params.isSlidingWindow() ? 1 : windowMs);
    }
    return Suppliers.window(
        new WindowSpec(
            params.name(),
            Objects.requireNonNullElse(params.dslStoreFormat(), DslStoreFormat.TIMESTAMPED),
            retention,
            windowMs,
            params.retainDuplicates(),
            params.isSlidingWindow()));
  }

  @Override
  public SessionBytesStoreSupplier sessionStore(DslSessionParams params) {
    Retention retention = Retention.of(params.retentionPeriod());
    return Suppliers.session(
        params.name(),
        Objects.requireNonNullElse(params.storeFormat(), DslStoreFormat.PLAIN),
        emitsOnClose(params.emitStrategy()) ? retention.indexedBy(1) : retention);
  }

  private static boolean emitsOnClose(EmitStrategy strategy) {
    return strategy.type() == EmitStrategy.StrategyType.ON_WINDOW_CLOSE;
  }
}
