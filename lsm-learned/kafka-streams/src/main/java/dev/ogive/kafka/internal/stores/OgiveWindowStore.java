package dev.ogive.kafka.internal.stores;

import static java.util.Objects.requireNonNull;

import dev.ogive.kafka.internal.state.EntryWalk;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.TimeWindow;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.WindowKeyQuery;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;
import org.apache.kafka.streams.state.TimestampedBytesStore;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.jspecify.annotations.Nullable;

/** A window store that answers, orders and expires as Kafka's RocksDB one does. */
class OgiveWindowStore extends SegmentedStore implements WindowStore<Bytes, byte[]> {
  private final WindowSpec spec;

  /** Numbers duplicate entries in the same way as the changelog, so that a replay adds none. */
  private volatile int sequence;

  static class Timestamped extends OgiveWindowStore implements TimestampedBytesStore {
    Timestamped(WindowSpec spec) {
      super(spec);
    }
  }

  static final class WithHeaders extends Timestamped implements HeadersBytesStore {
    WithHeaders(WindowSpec spec) {
      super(spec);
    }
  }

  OgiveWindowStore(WindowSpec spec) {
    super(spec.name(), "window " + spec.format().name(), TimedKeys.WINDOW, spec.retention());
    this.spec = spec;
  }

  private OgiveWindowStore(OgiveWindowStore viewed, IsolationLevel isolation) {
    super(viewed, isolation);
    spec = viewed.spec;
    sequence = viewed.sequence;
  }

  @Override
  public void put(Bytes key, byte @Nullable [] value, long start) {
    if (spec.retainDuplicates()) {
      if (value == null) {
        return;
      }
      sequence = (sequence + 1) & Integer.MAX_VALUE;
    }
    segments().put(TimedKeys.window(key, start, sequence), value);
  }

  @Override
  public byte @Nullable [] fetch(Bytes key, long start) {
    return segments().get(TimedKeys.window(key, start, sequence), retainedFrom(), committedOnly);
  }

  /** A window that is emitted as it closes stays one millisecond longer, to be read then. */
  private long retainedFrom() {
    return segments().retainedFrom() - (retention.isIndexed() ? 1 : 0);
  }

  @Override
  public WindowStoreIterator<byte[]> fetch(Bytes key, long from, long to) {
    return starts(key, from, to, true);
  }

  @Override
  public WindowStoreIterator<byte[]> backwardFetch(Bytes key, long from, long to) {
    return starts(key, from, to, false);
  }

  private WindowStoreIterator<byte[]> starts(Bytes key, long from, long to, boolean forward) {
    long earliest = Math.max(from, retainedFrom());
    Selection selection = new Selection(requireNonNull(key, "key"), key, earliest, to, to, forward);
    return new StoreIterator.OfWindowStarts(state(), segments().byKey(selection, committedOnly));
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long from, long to) {
    return windows(keyFrom, keyTo, from, to, true, spec.isTimeOrdered());
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long from, long to) {
    return windows(keyFrom, keyTo, from, to, false, spec.isTimeOrdered());
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> fetchAll(long from, long to) {
    return windows(null, null, from, to, true, retention.isIndexed());
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetchAll(long from, long to) {
    return windows(null, null, from, to, false, retention.isIndexed());
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> all() {
    return fetchAll(0, Long.MAX_VALUE);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardAll() {
    return backwardFetchAll(0, Long.MAX_VALUE);
  }

  private KeyValueIterator<Windowed<Bytes>, byte[]> windows(
      @Nullable Bytes keyFrom,
      @Nullable Bytes keyTo,
      long from,
      long to,
      boolean forward,
      boolean byTime) {
    Selection selection =
        new Selection(keyFrom, keyTo, Math.max(from, retainedFrom()), to, to, forward);
    EntryWalk entries =
        byTime
            ? segments().byTime(selection, committedOnly)
            : segments().byKey(selection, committedOnly);
    return new StoreIterator<>(state(), entries, this::decode);
  }

  private Windowed<Bytes> decode(byte[] stored) {
    long start = TimedKeys.WINDOW.time(stored);
    long end = start + Math.min(spec.windowMs(), Long.MAX_VALUE - start);
    return new Windowed<>(TimedKeys.WINDOW.userKey(stored), new TimeWindow(start, end));
  }

  @Override
  public ReadOnlyWindowStore<Bytes, byte[]> readOnly(IsolationLevel isolation) {
    return new OgiveWindowStore(this, isolation);
  }

  @Override
  QueryResult<?> answer(Query<?> query, IsolationLevel isolation) {
    ReadOnlyWindowStore<Bytes, byte[]> view = readOnly(isolation);
    if (query instanceof WindowKeyQuery<?, ?> key
        && key.getTimeFrom().isPresent()
        && key.getTimeTo().isPresent()) {
      return QueryResult.forResult(
          view.fetch((Bytes) key.getKey(), key.getTimeFrom().get(), key.getTimeTo().get()));
    }
    if (query instanceof WindowRangeQuery<?, ?> range
        && range.getTimeFrom().isPresent()
        && range.getTimeTo().isPresent()) {
      return QueryResult.forResult(
          view.fetchAll(range.getTimeFrom().get(), range.getTimeTo().get()));
    }
    return QueryResult.forUnknownQueryType(query, this);
  }
}
