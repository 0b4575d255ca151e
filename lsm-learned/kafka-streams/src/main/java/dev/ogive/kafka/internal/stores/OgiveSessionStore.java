package dev.ogive.kafka.internal.stores;

import static java.util.Objects.requireNonNull;

import dev.ogive.kafka.internal.state.EntryWalk;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlySessionStore;
import org.apache.kafka.streams.state.SessionStore;
import org.jspecify.annotations.Nullable;

/** A session store that answers, orders and expires as Kafka's RocksDB one does. */
class OgiveSessionStore extends SegmentedStore implements SessionStore<Bytes, byte[]> {
  static final class WithHeaders extends OgiveSessionStore implements HeadersBytesStore {
    WithHeaders(String name, Retention retention) {
      super(name, DslStoreFormat.HEADERS, retention);
    }
  }

  OgiveSessionStore(String name, DslStoreFormat format, Retention retention) {
    super(name, "session " + format.name(), TimedKeys.SESSION, retention);
  }

  private OgiveSessionStore(OgiveSessionStore viewed, IsolationLevel isolation) {
    super(viewed, isolation);
  }

  @Override
  public void put(Windowed<Bytes> session, byte @Nullable [] aggregate) {
    segments().put(encode(session), aggregate);
  }

  @Override
  public void remove(Windowed<Bytes> session) {
    segments().remove(encode(session));
  }

  @Override
  public byte @Nullable [] fetchSession(Bytes key, long start, long end) {
    return segments()
        .get(TimedKeys.session(key, start, end), segments().retainedFrom(), committedOnly);
  }

  /** Finds sessions to emit, so it includes expired ones for as long as their segment lives. */
  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(long earliestEnd, long latestEnd) {
    Selection selection = new Selection(null, null, earliestEnd, latestEnd, Long.MAX_VALUE, true);
    return iterate(segments().byTime(selection, committedOnly));
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
      Bytes key, long earliestEnd, long latestStart) {
    return find(requireNonNull(key, "key"), key, earliestEnd, latestStart, true);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
      Bytes key, long earliestEnd, long latestStart) {
    return find(requireNonNull(key, "key"), key, earliestEnd, latestStart, false);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long earliestEnd, long latestStart) {
    return find(keyFrom, keyTo, earliestEnd, latestStart, true);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long earliestEnd, long latestStart) {
    return find(keyFrom, keyTo, earliestEnd, latestStart, false);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(Bytes key) {
    return findSessions(key, 0, Long.MAX_VALUE);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(Bytes key) {
    return backwardFindSessions(key, 0, Long.MAX_VALUE);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo) {
    return findSessions(keyFrom, keyTo, 0, Long.MAX_VALUE);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo) {
    return backwardFindSessions(keyFrom, keyTo, 0, Long.MAX_VALUE);
  }

  private KeyValueIterator<Windowed<Bytes>, byte[]> find(
      @Nullable Bytes keyFrom,
      @Nullable Bytes keyTo,
      long earliestEnd,
      long latestStart,
      boolean forward) {
    long earliest = Math.max(earliestEnd, segments().retainedFrom());
    Selection selection =
        new Selection(keyFrom, keyTo, earliest, Long.MAX_VALUE, latestStart, forward);
    return iterate(segments().byKey(selection, committedOnly));
  }

  private KeyValueIterator<Windowed<Bytes>, byte[]> iterate(EntryWalk entries) {
    return new StoreIterator<>(state(), entries, OgiveSessionStore::decode);
  }

  private static byte[] encode(Windowed<Bytes> session) {
    return TimedKeys.session(session.key(), session.window().start(), session.window().end());
  }

  private static Windowed<Bytes> decode(byte[] stored) {
    return new Windowed<>(
        TimedKeys.SESSION.userKey(stored),
        new SessionWindow(TimedKeys.sessionStart(stored), TimedKeys.SESSION.time(stored)));
  }

  @Override
  public ReadOnlySessionStore<Bytes, byte[]> readOnly(IsolationLevel isolation) {
    return new OgiveSessionStore(this, isolation);
  }

  @Override
  QueryResult<?> answer(Query<?> query, IsolationLevel isolation) {
    if (query instanceof WindowRangeQuery<?, ?> range && range.getKey().isPresent()) {
      return QueryResult.forResult(readOnly(isolation).fetch((Bytes) range.getKey().get()));
    }
    return QueryResult.forUnknownQueryType(query, this);
  }
}
