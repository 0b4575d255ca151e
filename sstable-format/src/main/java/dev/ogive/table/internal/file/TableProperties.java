package dev.ogive.table.internal.file;

import dev.ogive.table.Compression;
import dev.ogive.table.IndexKind;
import dev.ogive.table.internal.bytes.ByteSink;
import dev.ogive.table.internal.bytes.ByteSource;
import dev.ogive.table.internal.bytes.MalformedException;
import dev.ogive.table.internal.bytes.UnknownFeatureException;
import dev.ogive.table.internal.model.ModelShape;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a table says of itself. A reader ignores bytes after the fields it knows, so later releases
 * can append more.
 *
 * @param entries every version of every key, tombstones included
 * @param keys distinct keys
 * @param smallestKey of the entries, not of range tombstones; empty if there are no entries
 * @param smallestSequence of entries and range tombstones, as stored
 * @param meanErrorBytes how far an entry is from its predicted place, within its page
 * @param trainingNanos time spent on the model, page assignment and filter; only in what the writer
 *     returns, so that equal input gives equal files
 * @param extra what the writer added by name
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never handed to users.
public record TableProperties(
    long entries,
    long keys,
    long tombstones,
    long keyBytes,
    long valueBytes,
    byte[] smallestKey,
    byte[] largestKey,
    long smallestSequence,
    long largestSequence,
    int pageBytes,
    Compression compression,
    IndexKind index,
    ModelShape model,
    long meanErrorBytes,
    long maxErrorBytes,
    long trainingNanos,
    Map<String, String> extra) {

  public int pages() {
    return model.pages();
  }

  public int fencePages() {
    return model.fencePages();
  }

  public void writeTo(ByteSink out) {
    putAll(out, entries, keys, tombstones, keyBytes, valueBytes);
    out.putSized(smallestKey);
    out.putSized(largestKey);
    putAll(out, smallestSequence, largestSequence, pageBytes);
    out.putText(compression.name());
    out.putText(index.name());
    putAll(out, model.stages(), model.nodes(), model.segments(), model.pages(), model.fencePages());
    putAll(out, meanErrorBytes, maxErrorBytes, extra.size());
    extra.forEach(
        (name, value) -> {
          out.putText(name);
          out.putText(value);
        });
  }

  private static void putAll(ByteSink out, long... numbers) {
    for (long number : numbers) {
      out.putVarint(number);
    }
  }

  static TableProperties read(ByteSource in) {
    return new TableProperties(
        number(in),
        number(in),
        number(in),
        number(in),
        number(in),
        in.getSized(),
        in.getSized(),
        number(in),
        number(in),
        small(in),
        named(Compression.class, "compression", in.getText()),
        named(IndexKind.class, "index kind", in.getText()),
        new ModelShape(small(in), small(in), small(in), small(in), small(in)),
        number(in),
        number(in),
        0,
        readExtra(in));
  }

  private static long number(ByteSource in) {
    long number = in.getVarint();
    MalformedException.check(number >= 0, "a number is negative");
    return number;
  }

  private static int small(ByteSource in) {
    long number = number(in);
    MalformedException.check(number <= Integer.MAX_VALUE, "a number is too large");
    return (int) number;
  }

  private static <E extends Enum<E>> E named(Class<E> type, String what, String name) {
    MalformedException.check(name.matches("[A-Z0-9_]{1,40}"), "the " + what + " has no name");
    for (E constant : type.getEnumConstants()) {
      if (constant.name().equals(name)) {
        return constant;
      }
    }
    throw new UnknownFeatureException(what + " " + name);
  }

  private static Map<String, String> readExtra(ByteSource in) {
    Map<String, String> extra = new TreeMap<>();
    for (int left = in.getCount(2); left > 0; left--) {
      extra.put(in.getText(), in.getText());
    }
    return Collections.unmodifiableMap(extra);
  }
}
